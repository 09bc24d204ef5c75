/** Stands for any library in docs/node-libraries.md. */
declare module 'some-node-library' {}
