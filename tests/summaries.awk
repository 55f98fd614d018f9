# Adds up the summaries of xunit and pytest in a log, and prints: passed failed skipped.

function count(pattern,    text) {
    if (!match($0, pattern))
        return 0
    text = substr($0, RSTART, RLENGTH)
    gsub(/[^0-9]/, "", text)
    return text + 0
}

{ gsub(/\033\[[0-9;]*m/, "") }

# Name  Total: 9, Errors: 0, Failed: 1, Skipped: 0, Not Run: 0, Time: 0.1s
/Total: [0-9]+, Errors: [0-9]+, Failed: [0-9]+/ {
    passed += count("Total: [0-9]+") - count("Failed: [0-9]+") - count("Skipped: [0-9]+") - count("Not Run: [0-9]+")
    failed += count("Failed: [0-9]+") + count("Errors: [0-9]+")
    skipped += count("Skipped: [0-9]+")
}

# 1 failed, 8 passed, 1 skipped in 0.10s
/^=* *[0-9]+ (passed|failed|skipped|error).* in [0-9.]+s/ {
    passed += count("[0-9]+ passed")
    failed += count("[0-9]+ failed") + count("[0-9]+ error")
    skipped += count("[0-9]+ skipped")
}

END { print passed + 0, failed + 0, skipped + 0 }
