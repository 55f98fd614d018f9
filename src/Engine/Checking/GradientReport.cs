namespace GradientSampling;

/// <summary>The verdict of <see cref="GradientChecker"/>.</summary>
public enum GradientVerdict
{
    /// <summary>No mistake was found, but some entries, or all, could not be checked.</summary>
    Inconclusive,

    /// <summary>Differences bear out the entry of every variable that the bounds leave free.</summary>
    Agrees,

    /// <summary>At least one entry is wrong.</summary>
    Disagrees,
}

/// <summary>What <see cref="GradientChecker"/> found.</summary>
public sealed class GradientReport
{
    private const int MostListed = 10;

    private readonly int _dimension;
    private readonly bool _isInDomain;

    internal GradientReport(Finding[] findings, bool isInDomain, long evaluations)
    {
        _dimension = findings.Length;
        _isInDomain = isInDomain;
        Evaluations = evaluations;

        // Rounded, so that among mistakes of one kind the largest comes first.
        Mismatches = [.. findings.Select(finding => finding.Mismatch).OfType<GradientMismatch>()
            .OrderByDescending(mismatch => Math.Round(mismatch.RelativeError, 2))
            .ThenByDescending(mismatch => Math.Abs(mismatch.Given - mismatch.Estimated))];

        // A value that never moved proves nothing about a gradient of zeros.
        bool sawSlope = Array.Exists(findings, finding => finding.Evidence >= Evidence.Match);
        Unchecked = [.. Enumerable.Range(0, findings.Length).Where(index => !sawSlope || findings[index].Evidence is Evidence.None or Evidence.Doubt)];
    }

    /// <summary>Whether the gradient is right, wrong or could not be judged.</summary>
    public GradientVerdict Verdict =>
        Mismatches.Count > 0 ? GradientVerdict.Disagrees : Unchecked.Count > 0 ? GradientVerdict.Inconclusive : GradientVerdict.Agrees;

    /// <summary>The wrong entries, the largest relative error first.</summary>
    public IReadOnlyList<GradientMismatch> Mismatches { get; }

    /// <summary>The indices of the entries that could not be checked.</summary>
    public IReadOnlyList<int> Unchecked { get; }

    /// <summary>The calls of the objective that the check took.</summary>
    public long Evaluations { get; }

    /// <summary>The verdict in words, and a line for each of the worst entries.</summary>
    /// <returns>One or more lines of text.</returns>
    public override string ToString() => string.Join(Environment.NewLine, Lines());

    private IEnumerable<string> Lines()
    {
        yield return Verdict switch
        {
            GradientVerdict.Agrees => "The gradient agrees with differences of the values near this point.",
            GradientVerdict.Disagrees => $"The gradient is wrong in {Mismatches.Count} of {_dimension} entries. The worst:",
            _ when !_isInDomain => "Nothing could be checked: the value at this point is not finite.",
            _ => "The check is inconclusive.",
        };

        foreach (GradientMismatch mismatch in Mismatches.Take(MostListed))
            yield return $"  {mismatch}";

        if (Unchecked.Count > 0 && _isInDomain)
        {
            yield return $"{Unchecked.Count} of {_dimension} entries could not be checked, at index {string.Join(", ", Unchecked.Take(MostListed))}" +
                $"{(Unchecked.Count > MostListed ? " and others" : "")}. There the gradient is not finite, the value is constant or too noisy " +
                "to show a slope, or the bounds leave no room. Try another point.";
        }
    }
}
