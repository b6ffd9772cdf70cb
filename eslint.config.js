import js from '@eslint/js';
import globals from 'globals';

const page = 'src/Dispatch.Web/Map/page/**';
const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'];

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
