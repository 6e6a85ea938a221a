import js from '@eslint/js';
import globals from 'globals';

// Paths count from the repository's root, where scripts/check-viewer runs ESLint.
export default [
    js.configs.recommended,
    {
        rules: {
            curly: 'error',
            eqeqeq: 'error',
            'no-eval': 'error',
            'no-shadow': 'error',
            'no-var': 'error',
            'prefer-const': 'error',
            'no-restricted-properties': [
                'error',
                ...['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'srcdoc'].map(property => ({ property, message: 'Names stay text.' })),
            ],
        },
    },
    { files: ['src/**'], languageOptions: { globals: globals.browser } },
    { files: ['tests/**', 'perf/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
