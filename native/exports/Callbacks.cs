using System.Diagnostics.CodeAnalysis;

namespace GradientSampling.Native;

/// <summary>A C function, and the pointer that it wants back.</summary>
internal readonly record struct Callback(nint Function, nint User);

/// <summary>The host's functions, in the shapes that <see cref="Solver"/> calls, and the means to end a solve.</summary>
/// <remarks>
/// An objective or a constraint function that returns non-zero cancels the token, and its output is replaced by NaN, which never
/// becomes the best value. The host is not called again in that solve.
/// </remarks>
[SuppressMessage("Design", "CA1001", Justification = "A source without a timer holds nothing to free, and another thread may be cancelling it.")]
internal sealed unsafe class Callbacks : BatchObjective
{
    private CancellationTokenSource _cancellation = new();
    private Callback _objective;
    private Callback _observer;

    /// <summary>Whether the objective or the constraints ended the last solve.</summary>
    public bool HasStopped { get; private set; }

    public Callback Constraints { get; set; }

    /// <summary>Takes the objective of the next solve, and forgets any earlier cancellation.</summary>
    public CancellationToken Begin(Callback objective)
    {
        _objective = objective;
        HasStopped = false;

        // A cancelled source cannot be reset.
        if (_cancellation.IsCancellationRequested)
            Volatile.Write(ref _cancellation, new());
        return _cancellation.Token;
    }

    public void Cancel() => Volatile.Read(ref _cancellation).Cancel();

    public SolveObserver? SetObserver(Callback observer)
    {
        _observer = observer;
        return observer.Function == 0 ? null : Observe;
    }

    /// <summary>Calls a <c>gradsamp_objective</c>.</summary>
    public double ValueAndGradient(ReadOnlySpan<double> x, Span<double> gradient)
    {
        var objective = (delegate* unmanaged<nint, nuint, double*, double*, double*, int>)_objective.Function;
        double value = double.NaN;
        fixed (double* point = x, slopes = gradient)
            return !HasStopped && GoesOn(objective(_objective.User, (nuint)x.Length, point, &value, slopes)) ? value : double.NaN;
    }

    /// <summary>Calls a <c>gradsamp_value_function</c>.</summary>
    public double Value(ReadOnlySpan<double> x)
    {
        var function = (delegate* unmanaged<nint, nuint, double*, double*, int>)_objective.Function;
        double value = double.NaN;
        fixed (double* point = x)
            return !HasStopped && GoesOn(function(_objective.User, (nuint)x.Length, point, &value)) ? value : double.NaN;
    }

    /// <summary>Makes a batch of one point.</summary>
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = double.NaN;
        EvaluateBatch(x, new(ref value), gradient);
        return value;
    }

    /// <summary>Calls a <c>gradsamp_batch_objective</c>, or a <c>gradsamp_batch_value_function</c> if no gradients are asked for.</summary>
    public override void EvaluateBatch(ReadOnlySpan<double> points, Span<double> values, Span<double> gradients)
    {
        values.Fill(double.NaN);
        if (HasStopped)
            return;

        nuint count = (nuint)values.Length, n = (nuint)points.Length / count;
        fixed (double* x = points, f = values, slopes = gradients)
        {
            int answer = gradients.IsEmpty
                ? ((delegate* unmanaged<nint, nuint, nuint, double*, double*, int>)_objective.Function)(_objective.User, n, count, x, f)
                : ((delegate* unmanaged<nint, nuint, nuint, double*, double*, double*, int>)_objective.Function)(_objective.User, n, count, x, f, slopes);
            if (!GoesOn(answer))
                values.Fill(double.NaN);
        }
    }

    /// <summary>Calls a <c>gradsamp_constraint_function</c>. An empty Jacobian reaches it as null.</summary>
    public void EvaluateConstraints(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian)
    {
        var function = (delegate* unmanaged<nint, nuint, nuint, double*, double*, double*, int>)Constraints.Function;
        fixed (double* point = x, rows = values, slopes = jacobian)
        {
            if (HasStopped || !GoesOn(function(Constraints.User, (nuint)x.Length, (nuint)values.Length, point, rows, slopes)))
                values.Fill(double.NaN);
        }
    }

    private SolveControl Observe(SolveProgress progress)
    {
        var observer = (delegate* unmanaged<nint, Progress*, int>)_observer.Function;
        fixed (double* x = progress.Point)
        {
            Progress state = new(x, progress);
            return !HasStopped && observer(_observer.User, &state) == 0 ? SolveControl.Continue : SolveControl.Stop;
        }
    }

    private bool GoesOn(int answer)
    {
        if (answer != 0)
        {
            HasStopped = true;
            Cancel();
        }

        return answer == 0;
    }
}

/// <summary>A <c>gradsamp_objective</c>, as a struct so that the solver calls it directly.</summary>
internal readonly struct HostObjective(Callbacks callbacks) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => callbacks.ValueAndGradient(x, gradient);
}
