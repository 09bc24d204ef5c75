import type { LaunchOptions } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../scripts/browser.js';

export const launchOptions: LaunchOptions = { executablePath: findChromium(), args: CHROMIUM_FLAGS };
