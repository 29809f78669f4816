"""The distribution of each statistic when the numbers really are independent uniforms."""
