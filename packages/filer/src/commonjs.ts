/** With no other export, the default one is what `require` gives. */
export { default } from './index.ts';
