packages:
  - packages/*
  - examples/*
  - e2e
  - bench
  - scripts

# No dependency needs an install script, and the root's `prepare` is for those who install from a git URL.
ignoreScripts: true
