import js from '@eslint/js';
import globals from 'globals';

const page = 'src/Dispatch.Web/Map/page/**';
const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'];
const packedAssignments = [
  "VariableDeclarator[id.type='ArrayPattern'][init.type='ArrayExpression']",
  "AssignmentExpression[left.type='ArrayPattern'][right.type='ArrayExpression']",
].map(selector => ({ selector, message: 'Write one assignment a statement.' }));

export default [
  { ignores: ['**/bin/', '**/obj/'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-var': 'error',
      'prefer-const': ['error', { destructuring: 'all' }],
      'no-eval': 'error',
      'no-implied-eval': 'error',
    },
  },
  {
    // One thing a statement.
    ignores: ['examples/**'],
    rules: {
      'no-cond-assign': ['error', 'always'],
      'no-multi-assign': 'error',
      'no-nested-ternary': 'error',
      'no-return-assign': ['error', 'always'],
      'no-sequences': ['error', { allowInParentheses: false }],
      'one-var': ['error', 'never'],
      'no-restricted-syntax': ['error', ...packedAssignments],
    },
  },
  { ignores: [page], languageOptions: { globals: globals.node } },
  {
    files: [`${page}/*.js`],
    languageOptions: { globals: globals.browser },
    rules: {
      'no-restricted-properties': [
        'error',
        ...markupSinks.map(property => ({ property, message: 'Names are text: build elements with make().' })),
      ],
      'no-shadow': 'error',
    },
  },
];
