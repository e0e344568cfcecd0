#!/usr/bin/env node
import { launch } from "../scripts/launch.js";

launch("cli/main.ts", process.argv.slice(2));
