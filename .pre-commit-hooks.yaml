- id: rosxml-check
  name: rosxml check
  description: Find mistakes in xacro templates, URDFs, launch files and package manifests
  entry: rosxml check
  language: python
  files: \.(xacro|urdf|launch|test|xml|ya?ml)$
  require_serial: true
