import typescript from "typescript-eslint";

export default [
  // These forbid `any`, `!` and `@ts-ignore`, each of which would hide a fault in the generated types.
  ...typescript.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-assertions": ["error", { assertionStyle: "never" }],
    },
  },
];
