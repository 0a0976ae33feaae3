version: "2"

linters:
  default: standard
  enable:
    - asciicheck
    - bidichk
    - copyloopvar
    - durationcheck
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gochecknoinits
    - gocognit
    - gocritic
    - intrange
    - makezero
    - misspell
    - modernize
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - testifylint
    - thelper
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    errcheck:
      # Messages and tables go to writers whose errors surface at Flush, or to
      # the terminal, where there is nowhere left to report one.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    gocognit:
      min-complexity: 30
    gocritic:
      disabled-checks:
        - captLocal # matrices keep their capitals from the formulas
    modernize:
      disable:
        - slicesbackward # the triangular solves keep plain loops, for speed
    nolintlint:
      require-explanation: true
      require-specific: true
    testifylint:
      disable:
        - float-compare # many results are promised bit for bit
    thelper:
      test:
        begin: false
      benchmark:
        begin: false
      tb:
        begin: false
  exclusions:
    generated: strict
    rules:
      - linters: [errcheck]
        source: '^\s*defer \w+\.Close\(\)$' # files that were only read

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
