// ESLint's recommended rules for the monitor's page, and for the VS Code extension and its tests.
// .ci/run installs the packages in build/eslint.
import { createRequire } from "node:module";

const require = createRequire(new URL("../build/eslint/", import.meta.url));
const OLDER_THAN_THE_LINTER = ["api", "chart", "commands", "dom", "drawing", "format", "inspector", "io", "layout",
  "live", "main", "popup", "program", "source", "status", "trend", "watch"];

export default [
  { ignores: OLDER_THAN_THE_LINTER.map((stem) => `runtime/services/monitor/page/${stem}.js`) },
  require("@eslint/js").configs.recommended,
  { rules: { eqeqeq: "error", "no-nested-ternary": "error", "no-var": "error", "prefer-const": "error" } },
  { ignores: ["**/vscode/*.js"], languageOptions: { globals: require("globals").browser } },
  { files: ["**/vscode/*.js"], languageOptions: { sourceType: "commonjs", globals: require("globals").node } },
];
