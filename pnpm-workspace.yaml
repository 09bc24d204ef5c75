packages:
  - packages/*
  - examples/*
  - e2e
  - bench
  - scripts

# No dependency needs an install script, and the root's `prepare` is for those who install from a git URL.
ignoreScripts: true

# The tests load only this old Filer's bundle, and Bower would bring 300 packages.
overrides:
  filer@0.0.44>bower: '-'
