# @package _global_
# The shipped recipe, with Wikipedia's real slips beside the generated ones. It has not been measured.
defaults:
  - proofread

data:
  corpora: [ja_starter, ja_learner, jsprimer, rails, ja_prose, jwtd]
