const js = require("@eslint/js");

module.exports = [
  js.configs.recommended,
  {
    rules: {
      curly: "error",
      eqeqeq: "error",
      "max-len": ["error", 100],
      "no-undef": "off", // tsc checks names
      "prefer-const": "error",
    },
  },
];
