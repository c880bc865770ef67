AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Exclude:
    - !ruby/regexp /\/target\//

Style/StringLiterals:
  EnforcedStyle: double_quotes

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

# Ruby 3.3.0 refuses an anonymous block that is passed on from inside another block.
Naming/BlockForwarding:
  EnforcedStyle: explicit

# Keywords name themselves.
Metrics/ParameterLists:
  CountKeywordArgs: false

# Every assertion counts as several branches, so these say little about a test.
Metrics/AbcSize:
  Max: 20
  Exclude:
    - !ruby/regexp /\/ruby\/test\//

# The name of a test class says what it is.
Style/Documentation:
  Exclude:
    - !ruby/regexp /\/ruby\/test\//

Metrics/MethodLength:
  Max: 15

Metrics/ClassLength:
  Max: 150

# A table is one thing, however many rows it has.
Metrics/ModuleLength:
  CountAsOne: [hash]
