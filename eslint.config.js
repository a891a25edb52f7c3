import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target/", "**/dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "prefer-const": "error",
    },
  },
  { files: ["npm/**", "playground/**"], languageOptions: { globals: globals.browser } },
  { files: ["crates/compiler/runtime/bridge.js"], languageOptions: { sourceType: "script" } },
];
