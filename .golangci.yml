version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocognit
    - misspell
    - revive
    - unconvert
    - unparam
  settings:
    errcheck:
      exclude-functions: # a bufio.Writer keeps its first error until Flush
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteString
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteRune
    gocognit:
      min-complexity: 30
    misspell:
      ignore-rules: [infeas]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
