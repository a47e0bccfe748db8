import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of the engine may import only from those before it. */
const LAYERS = [
  'syntax',
  'model',
  'rules',
  'catalog',
  'features',
  'calls',
  'render',
  'formats',
  'workspace',
  'lsp',
  'cli',
];
const USES_NODE = ['workspace', 'lsp', 'cli'];

function layer(name, index) {
  const later = LAYERS.slice(index + 1);
  const patterns = [
    ...(later.length > 0
      ? [{ regex: `^(\\.\\./)+(${later.join('|')})/`, message: 'Imports run toward syntax/.' }]
      : []),
    ...(USES_NODE.includes(name) ? [] : [{ regex: '^node:', message: 'Only workspace/ and the adapters touch Node.' }]),
    ...(name === 'lsp' ? [] : [{ regex: '^vscode', message: 'Only lsp/ knows the protocol.' }]),
  ];
  return { files: [`server/src/${name}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', '.vscode-test', '**/*.css'] },
  js.configs.recommended,
  { files: ['**/*.{js,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['test/{browser,vscode}/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  LAYERS.map(layer),
);
