using System.Buffers;
using System.Runtime.ExceptionServices;

namespace GradientSampling;

/// <summary>Spreads each round of sample points over the thread pool. The result has the same bits as without it.</summary>
/// <remarks>
/// The objective must be safe to call from several threads at once. A round costs some microseconds and a few
/// small allocations, and runs to its end even past a deadline, so this pays for costly objectives only.
/// Line searches stay on the solving thread. Solvers may share one instance.
/// </remarks>
public sealed class ParallelObjective : BatchObjective
{
    private readonly IObjective _objective;
    private readonly ParallelOptions _parallelism;

    /// <summary>Wraps a thread-safe objective.</summary>
    /// <param name="objective">The function and its gradient.</param>
    /// <param name="maxThreads">The most calls under way at once, at least 1. Null takes the number of processors.</param>
    /// <exception cref="ArgumentException"><paramref name="objective"/> is null, or <paramref name="maxThreads"/> is below 1.</exception>
    public ParallelObjective(IObjective objective, int? maxThreads = null)
    {
        ArgumentNullException.ThrowIfNull(objective);
        Require.That(maxThreads is null or >= 1, maxThreads, "at least 1, or null");
        _objective = objective;
        _parallelism = new() { MaxDegreeOfParallelism = maxThreads ?? Environment.ProcessorCount };
    }

    /// <inheritdoc cref="ParallelObjective(IObjective, int?)"/>
    public ParallelObjective(ObjectiveFunction objective, int? maxThreads = null)
        : this(new DelegateObjective(objective ?? throw new ArgumentNullException(nameof(objective))), maxThreads)
    {
    }

    /// <inheritdoc/>
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => _objective.Evaluate(x, gradient);

    /// <inheritdoc/>
    /// <remarks>If the objective throws, the exception of the earliest such point is rethrown as it is, once all calls have ended.</remarks>
    public override void EvaluateBatch(ReadOnlySpan<double> points, Span<double> values, Span<double> gradients)
    {
        int dimension = points.Length / Math.Max(1, values.Length);
        Require.That(points.Length == dimension * values.Length, points.Length, "a multiple of the number of values");
        Require.That(gradients.Length == points.Length || gradients.IsEmpty, gradients.Length, "the length of points, or 0");

        using Round round = new(_objective, points, values.Length, dimension, gradients.IsEmpty ? 0 : dimension);
        Parallel.For(0, values.Length, _parallelism, round.Evaluate);
        round.Deliver(values, gradients);
    }

    /// <summary>A copy of one batch, since spans cannot cross threads.</summary>
    private sealed class Round : IDisposable
    {
        private readonly IObjective _objective;
        private readonly int _dimension;
        private readonly int _gradientLength;
        private readonly double[] _points;
        private readonly double[] _gradients;
        private readonly (double Value, Exception? Failure)[] _outcomes;

        public Round(IObjective objective, ReadOnlySpan<double> points, int count, int dimension, int gradientLength)
        {
            _objective = objective;
            (_dimension, _gradientLength) = (dimension, gradientLength);
            _points = ArrayPool<double>.Shared.Rent(points.Length);
            _gradients = ArrayPool<double>.Shared.Rent(points.Length);
            _outcomes = new (double, Exception?)[count];
            points.CopyTo(_points);
        }

        public void Evaluate(int index, ParallelLoopState loop)
        {
            Span<double> gradient = _gradients.AsSpan(index * _gradientLength, _gradientLength);
            gradient.Clear();
            try
            {
                _outcomes[index].Value = _objective.Evaluate(_points.AsSpan(index * _dimension, _dimension), gradient);
            }
            catch (Exception failure)
            {
                // Break lets all earlier points finish, so the exception thrown does not depend on timing.
                _outcomes[index].Failure = failure;
                loop.Break();
            }
        }

        public void Deliver(Span<double> values, Span<double> gradients)
        {
            for (int index = 0; index < values.Length; index++)
            {
                if (_outcomes[index].Failure is { } failure)
                    ExceptionDispatchInfo.Throw(failure);
                values[index] = _outcomes[index].Value;
            }

            _gradients.AsSpan(0, gradients.Length).CopyTo(gradients);
        }

        public void Dispose()
        {
            ArrayPool<double>.Shared.Return(_points);
            ArrayPool<double>.Shared.Return(_gradients);
        }
    }
}
