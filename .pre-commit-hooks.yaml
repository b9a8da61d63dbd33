- id: rosxml-check
  name: rosxml check
  description: Find mistakes in the robots, launch files, parameter files and packages that a commit affects
  entry: rosxml check --changed
  language: python
  always_run: true  # a commit that only deletes a file names none
  require_serial: true
