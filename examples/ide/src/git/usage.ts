/** Apart from the commands themselves, so that help and completion do not load isomorphic-git. */
export const GIT_COMMANDS = {
  init: '[-b BRANCH] [DIR]',
  status: '[-s] [PATH…]',
  add: '[-A] [-u] [-f] [PATH…]',
  rm: '[-r] [-f] [--cached] PATH…',
  restore: '[--staged] PATH…',
  commit: '[-a] [--allow-empty] -m MESSAGE',
  log: '[--oneline] [-n N] [REF]',
  config: 'NAME [VALUE]',
  help: '',
};
