import js from '@eslint/js';
import stylistic from '@stylistic/eslint-plugin';
import globals from 'globals';

const page = 'src/Dispatch.Web/Map/page/**';
const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe'];

export default [
  { ignores: ['**/bin/', '**/obj/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': ['error', { destructuring: 'all' }], 'no-eval': 'error', 'no-implied-eval': 'error' } },
  { ignores: [page], languageOptions: { globals: globals.node } },
  {
    files: [`${page}/*.js`],
    languageOptions: { globals: globals.browser },
    plugins: { style: stylistic },
    rules: {
      'no-restricted-properties': ['error', ...markupSinks.map(property => ({ property, message: 'Names are text: build elements with make().' }))],
      'no-shadow': 'error',
      'style/indent': ['error', 2],
      'style/max-len': ['error', 170],
      'style/quotes': ['error', 'single'],
      'style/semi': 'error',
      'style/comma-dangle': ['error', 'always-multiline'],
    },
  },
];
