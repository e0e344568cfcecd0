// Loaded with --import into a command that is being measured.
process.on("exit", () => console.error(`\npeak_kb=${process.resourceUsage().maxRSS}`));
