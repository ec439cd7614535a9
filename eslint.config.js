import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["artifacts/", "trackgeo-demo/", "BenchmarkDotNet.Artifacts/"] },
  js.configs.recommended,
  { files: ["src/**/*.js"], languageOptions: { globals: { ...globals.browser, Plotly: "readonly" } } },
  { files: ["tests/**/*.{js,mjs}", "tools/**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
];
