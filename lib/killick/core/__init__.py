"""What every stage needs: errors, limits, safe output, threads and progress."""
