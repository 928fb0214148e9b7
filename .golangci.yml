version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - unconvert
    - unparam
  settings:
    misspell:
      # Tests mistype on purpose.
      ignore-rules: [problme]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
