[module: SkipLocalsInit]
