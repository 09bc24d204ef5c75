export type Transform = () => unknown;
