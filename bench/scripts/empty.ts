// The yardstick for start-up.
