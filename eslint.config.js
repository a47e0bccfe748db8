import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder of the engine may import only from those before it. */
const LAYERS = [
  'syntax',
  'model',
  'files',
  'shared',
  'rules',
  'catalog',
  'changes',
  'workspace',
  'features',
  'render',
  'formats',
  'update',
  'lsp',
  'browser',
  'node',
  'cli',
];
const ADAPTERS_OF_NODE = ['node', 'cli'];
const KNOWS_PROTOCOL = ['shared', 'lsp', 'browser', 'node'];

/** Everything else has to run in a browser too. */
const NODE_MODULES = {
  regex: `^(node:|(${builtinModules.join('|')})$)|(^|/)node(/|$)`,
  message: 'Only the adapters know Node.',
};
const NODE_GLOBALS = ['Buffer', 'process', 'setImmediate', 'require', 'global', '__dirname'].map((name) => ({
  name,
  message: NODE_MODULES.message,
}));

const ONLY_SHARED = {
  regex: 'server/src/(?!shared/)',
  message: 'The extension imports from server/src/shared/ alone.',
};

function layer(name, index) {
  const later = LAYERS.slice(index + 1);
  const knowsNode = ADAPTERS_OF_NODE.includes(name);
  const patterns = [
    ...(later.length > 0
      ? [{ regex: `^(\\.\\./)+(${later.join('|')})/`, message: 'Imports run toward syntax/.' }]
      : []),
    ...(knowsNode ? [] : [NODE_MODULES]),
    ...(KNOWS_PROTOCOL.includes(name)
      ? []
      : [{ regex: '^vscode', message: 'Only shared/, lsp/ and its hosts know the protocol.' }]),
  ];
  return {
    files: [`server/src/${name}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': knowsNode ? 'off' : ['error', ...NODE_GLOBALS],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', '.vscode-test', '**/*.css'] },
  js.configs.recommended,
  { files: ['**/*.{js,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['test/{browser,vscode,web,workbench}/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  LAYERS.map(layer),
  { files: ['client/src/node/**'], rules: { 'no-restricted-imports': ['error', { patterns: [ONLY_SHARED] }] } },
  {
    files: ['client/src/**'],
    ignores: ['client/src/node/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [NODE_MODULES, ONLY_SHARED] }],
      'no-restricted-globals': ['error', ...NODE_GLOBALS],
    },
  },
);
