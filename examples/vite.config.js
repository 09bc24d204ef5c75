// For `npm start`, which serves every example from dist/. An address that has no file is a 404.
export default { appType: 'mpa', preview: { open: process.stdout.isTTY === true } };
