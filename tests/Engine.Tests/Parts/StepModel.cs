namespace GradientSampling.Tests;

/// <summary>A random subproblem, beside a copy of its data in plain arrays that judges its solutions.</summary>
internal sealed class StepModel
{
    private const int SparePlanes = 40;
    private const double Tolerance = 1e-7;

    private readonly int _n;
    private readonly Random _random;
    private readonly Rig _rig;
    private readonly InverseHessian _metric;
    private readonly Limits _limits;
    private readonly Walls _walls;
    private readonly Queue<double[]> _supply;
    private readonly List<Column> _planes = [];
    private double[][] _w;

    public StepModel(Random random, int n, int planes, ModelParts parts)
    {
        (_n, _random, _rig) = (n, random, new(n));
        _metric = _rig.Identity(random.Chance(0.5) ? "Dense" : "Factored");
        _w = Plain.Matrix(n, (i, j) => i == j ? 1 : 0);
        _limits = new(random, n, parts.HasFlag(ModelParts.Bounds), parts.HasFlag(ModelParts.Rows) ? random.Next(1, n + 2) : 0);
        _walls = _rig.Walls(_limits);
        _supply = new(SubproblemTests.AwkwardColumns(random, planes + SparePlanes, n));
        Subproblem = _rig.Samples(_metric, planes + SparePlanes + 1, _walls, _limits.Count).Subproblem;
        Subproblem.Reach = random.PowerOfTen(-2, 2);
        for (int update = 0; update < 3; update++)
            UpdateMetric();

        // As in the engine, the violation is never below zero, which is a plane without slope.
        if (parts.HasFlag(ModelParts.Violation))
        {
            Subproblem.Penalty = random.PowerOfTen(-2, 2);
            Add(new(new double[n], Error(), Group.Violation));
        }

        Add(new(_supply.Dequeue(), Error(), Group.Objective));
        for (int plane = 1; plane < planes; plane++)
            AddPlane();
    }

    public Subproblem Subproblem { get; }

    public long QpIterations => _rig.Budget.QpIterations;

    public void AddPlane() => Add(new(_supply.Dequeue(), Error(), Subproblem.Penalty > 0 && _random.Chance(0.4) ? Group.Violation : Group.Objective));

    /// <summary>Removes a plane at random, unless it is its group's last.</summary>
    public void RemovePlane()
    {
        int leaving = _random.Next(_planes.Count);
        if (_planes.Count(plane => plane.Group == _planes[leaving].Group) == 1)
            return;
        Subproblem.Remove(leaving);
        _planes[leaving] = _planes[^1];
        _planes.RemoveAt(_planes.Count - 1);
    }

    /// <summary>Scales W along a random direction, by a factor from 1/3 to 3.</summary>
    public void Stretch()
    {
        double[] along = _random.Vector(_n), z = Plain.Times(_w, along);
        double weight = (_random.PowerOfTen(-0.5, 0.5) - 1) / Plain.Dot(along, z);
        Assert.True(_metric.TryStretch(z, weight));
        Subproblem.Stretch(z, weight);
        _w = Plain.Stretch(_w, z, weight);
    }

    public void UpdateMetric()
    {
        (double[] s, double[] v) = Rig.Pair(_random, _n);
        _metric.Update(s, v);
        Subproblem.Use(_metric);
        _w = Plain.Bfgs(_w, s, v);
    }

    /// <summary>Changes all that a step changes: the errors, the walls' room, the reach and the penalty.</summary>
    public void MoveCentre()
    {
        for (int k = 0; k < _planes.Count; k++)
            _planes[k] = _planes[k] with { Error = Subproblem.Errors[k] = Error() };
        _limits.MoveCentre(_random);
        _walls.MoveTo(_limits.Centre, withBounds: true);
        Subproblem.Reach = _random.PowerOfTen(-2, 2);
        if (Subproblem.Penalty > 0 && _random.Chance(0.3))
            Subproblem.Penalty = _random.PowerOfTen(-2, 2);
    }

    /// <summary>The weights are feasible, the step passes no wall, and all planes promise a share of the gain. At a share of 1 that proves both optimal.</summary>
    public void AssertSolved(double share = 1)
    {
        (Column[] columns, double[] weights) = Solution();
        double[] combination = Plain.Combine([.. columns.Select(column => column.Slope)], weights), image = Plain.Times(_w, combination);
        double reach = Subproblem.Reach, size = 1 + Subproblem.Penalty, slack = Tolerance * size * (1 + (reach * size));
        double Level(Column column) => column.Error + (reach * Plain.Dot(column.Slope, image));
        double Least(Group group) => _planes.Where(plane => plane.Group == group).Select(Level).DefaultIfEmpty().Min();
        double Sum(Group group, Func<Column, double> term) => columns.Zip(weights).Where(pair => pair.First.Group == group).Sum(pair => pair.Second * term(pair.First));

        Assert.Equal(1, Sum(Group.Objective, _ => 1), 1e-9);
        Assert.Equal(Subproblem.Penalty, Sum(Group.Violation, _ => 1), 1e-9 * size);
        Plain.AssertClose(combination, Subproblem.Combination, 1e-9 * size);
        Plain.AssertClose(image, Subproblem.Image, 1e-9 * size);
        Assert.All(AllWalls(), wall => Assert.InRange(Level(wall), -slack / size, double.PositiveInfinity));

        double gain = Plain.Dot([.. columns.Select(Level)], weights), promise = Least(Group.Objective) + (Subproblem.Penalty * Least(Group.Violation));
        Assert.Equal(gain, Subproblem.Gain, slack);
        Assert.Equal(Sum(Group.Violation, Level), Subproblem.Penalty * Subproblem.ViolationGain, slack);
        Assert.InRange(promise, Math.Max(share * gain, Subproblem.LeastGain) - slack, gain + slack);
    }

    /// <summary>The least of the stationary points of all supports, among those without a negative weight, is the minimum.</summary>
    public void AssertLeastOverAllSupports()
    {
        Column[] all = [.. _planes, .. AllWalls()];
        double least = double.PositiveInfinity, size = 1 + Subproblem.Penalty;
        for (uint mask = 1; mask < 1 << all.Length; mask++)
        {
            // Some optimal support is independent, and so has no more columns than this.
            if (uint.PopCount(mask) > _n + 2)
                continue;
            Column[] support = [.. all.Where((_, k) => (mask >> k) % 2 == 1)];
            if (StationaryWeights(support) is { } weights && weights.Min() >= 0)
                least = Math.Min(least, Objective(support, weights));
        }

        (Column[] columns, double[] found) = Solution();
        Assert.Equal(least, Objective(columns, found), Tolerance * size * (1 + (Subproblem.Reach * size)));
    }

    // Zeros and ties make the vertices degenerate.
    private double Error() => _random.Next(4) switch { 0 => 0, 1 => 0.5, 2 => _random.PowerOfTen(-12, 0), _ => _random.NextDouble() };

    private void Add(Column plane)
    {
        _planes.Add(plane);
        Subproblem.Add(plane.Slope, plane.Error, plane.Group);
    }

    private Column Wall(int wall) => new(_limits.Normal(wall), _limits.Room(wall), Group.Wall);

    private IEnumerable<Column> AllWalls() => Enumerable.Range(0, 2 * _limits.Count).Select(Wall).Where(wall => double.IsFinite(wall.Error));

    /// <summary>The columns with weight. An equation's negative weight is the positive one of its other side.</summary>
    private (Column[] Columns, double[] Weights) Solution()
    {
        int[] support = Subproblem.Support.ToArray();
        double[] weights = Subproblem.SupportWeights.ToArray();
        Assert.All(support.Zip(weights), pair => Assert.True(pair.Second >= 0 || (pair.First < 0 && _limits.IsEquation(~pair.First))));
        Assert.Equal(Tabulate(_planes.Count, k => Array.IndexOf(support, k) is >= 0 and int i ? weights[i] : 0), Subproblem.Weights.ToArray());
        return ([.. support.Select((column, i) => column >= 0 ? _planes[column] : Wall(weights[i] < 0 ? ~column ^ 1 : ~column))], [.. weights.Select(Math.Abs)]);
    }

    private double Objective(Column[] columns, double[] weights)
    {
        double[] combination = Plain.Combine([.. columns.Select(column => column.Slope)], weights);
        return (Subproblem.Reach / 2 * Plain.Dot(combination, Plain.Times(_w, combination))) + Plain.Dot([.. columns.Select(column => column.Error)], weights);
    }

    /// <summary>Solves Lagrange's equations, with one multiplier for each group's sum.</summary>
    private double[]? StationaryWeights(Column[] support)
    {
        int count = support.Length;
        double[] sums = Subproblem.Penalty > 0 ? [1, Subproblem.Penalty] : [1];
        double[][] images = [.. support.Select(column => Plain.Times(_w, column.Slope))];
        double Entry(int i, int j) => i > j ? Entry(j, i)
            : j < count ? Subproblem.Reach * Plain.Dot(support[i].Slope, images[j])
            : i < count && (int)support[i].Group == j - count ? 1 : 0;
        double[]? weights = Plain.Solve(Plain.Matrix(count + sums.Length, Entry), [.. support.Select(column => -column.Error), .. sums], leastPivot: 1e-11)?[..count];

        // With nearly equal columns, rounding can break the sums, and such weights would undercut the minimum.
        bool Keeps(int group) => Math.Abs(weights.Where((_, k) => (int)support[k].Group == group).Sum() - sums[group]) <= 1e-9 * sums[group];
        return weights is not null && Enumerable.Range(0, sums.Length).All(Keeps) ? weights : null;
    }

    /// <param name="Error">A plane's error, or a wall's room.</param>
    private sealed record Column(double[] Slope, double Error, Group Group);
}
