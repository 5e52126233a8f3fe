"""The typed calculi of §4 and §5: one method to a judgement, and one branch to a rule."""
