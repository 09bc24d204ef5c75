packages:
  - packages/*
  - examples/*
  - e2e
