"""Rack-generated involute gears and the kinematics of a pair."""
