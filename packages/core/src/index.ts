export * from './argument-errors.ts';
export * from './constants.ts';
export * from './driver.ts';
export * from './errors.ts';
export * from './limits.ts';
export * from './names.ts';
export { globAlternatives, matchesName } from './path-glob.ts';
export * from './path.ts';
export * from './requests.ts';
