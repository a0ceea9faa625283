"""The gap and hardness instances of the paper."""
