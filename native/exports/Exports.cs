using System.Runtime.InteropServices;
using static GradientSampling.Native.Arguments;

namespace GradientSampling.Native;

/// <summary>The entry points that native/front passes calls on to. gradsamp.h documents them.</summary>
/// <remarks>An exception that left one would end the process, so each does its work inside <see cref="Guard"/>.</remarks>
internal static unsafe partial class Exports
{
    [UnmanagedCallersOnly(EntryPoint = "engine_start")]
    public static Error Start(delegate* unmanaged<byte*, nuint, void> sink)
    {
        Errors.Sink = sink;
        return Error.None;
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_create")]
    public static Error Create(nuint dimension, nint solver) => Guard((dimension, solver), static call =>
        Output<nint>(call.solver, "solver") = Session.Create(Dimension(call.dimension)));

    [UnmanagedCallersOnly(EntryPoint = "engine_destroy")]
    public static Error Destroy(nint solver) => Guard(solver, Session.Destroy);

    [UnmanagedCallersOnly(EntryPoint = "engine_workspace_bytes")]
    public static Error WorkspaceBytes(nuint dimension, nint preset, long history, nint bytes) => Guard((dimension, preset, history, bytes), static call =>
    {
        SolverOptions options = Values.Preset(Text(call.preset, "preset")) with { History = call.history == 0 ? null : Values.Size("history", call.history) };
        Output<long>(call.bytes, "bytes") = Solver.GetWorkspaceBytes(Dimension(call.dimension), options);
    });

    [UnmanagedCallersOnly(EntryPoint = "engine_get_backend")]
    public static Error GetBackend(nint solver, nint name, nint path, nint reason) => Guard((solver, name, path, reason), static call =>
    {
        BackendInfo backend = Session.Of(call.solver).Solver.Backend;
        Values.WriteLasting(call.name, Values.Word(backend.Kind));
        Values.WriteLasting(call.path, backend.VectorPath);
        Values.WriteLasting(call.reason, backend.FallbackReason);
    });

    [UnmanagedCallersOnly(EntryPoint = "engine_set_preset")]
    public static Error SetPreset(nint solver, nint preset) => Use(solver, preset, static (session, preset) =>
        session.SetPreset(Values.Preset(Text(preset, "preset"))));

    [UnmanagedCallersOnly(EntryPoint = "engine_set_real")]
    public static Error SetReal(nint solver, nint name, double value) => Use(solver, (name, value), static (session, call) =>
        session.Set(OptionNamed(call.name), call.value));

    [UnmanagedCallersOnly(EntryPoint = "engine_set_integer")]
    public static Error SetInteger(nint solver, nint name, long value) => Use(solver, (name, value), static (session, call) =>
        session.Set(OptionNamed(call.name), call.value));

    [UnmanagedCallersOnly(EntryPoint = "engine_set_string")]
    public static Error SetString(nint solver, nint name, nint value) => Use(solver, (name, value), static (session, call) =>
        session.Set(OptionNamed(call.name), Text(call.value, "value")));

    [UnmanagedCallersOnly(EntryPoint = "engine_reset_option")]
    public static Error ResetOption(nint solver, nint name) => Use(solver, name, static (session, name) => session.Reset(OptionNamed(name)));

    [UnmanagedCallersOnly(EntryPoint = "engine_get_option_type")]
    public static Error GetOptionType(nint name, nint type) => Guard((name, type), static call =>
        Output<OptionType>(call.type, "type") = OptionNamed(call.name).Type);

    [UnmanagedCallersOnly(EntryPoint = "engine_set_bounds")]
    public static Error SetBounds(nint solver, nint lower, nint upper) => Use(solver, (lower, upper), static (session, call) =>
        session.SetBounds(OptionalSpan<double>(call.lower, session.Solver.Dimension), OptionalSpan<double>(call.upper, session.Solver.Dimension)));

    [UnmanagedCallersOnly(EntryPoint = "engine_set_typical_sizes")]
    public static Error SetTypicalSizes(nint solver, nint sizes) => Use(solver, sizes, static (session, sizes) =>
        session.SetTypicalSizes(OptionalSpan<double>(sizes, session.Solver.Dimension)));

    [UnmanagedCallersOnly(EntryPoint = "engine_prepare")]
    public static Error Prepare(nint solver) => Use(solver, 0, static (session, _) => session.Solver.Prepare());

    [UnmanagedCallersOnly(EntryPoint = "engine_set_warm_start")]
    public static Error SetWarmStart(nint solver, int enabled) => Use(solver, enabled != 0, static (session, isOn) => session.Solver.WarmStart = isOn);

    [UnmanagedCallersOnly(EntryPoint = "engine_set_observer")]
    public static Error SetObserver(nint solver, nint observer, nint user) => Use(solver, new Callback(observer, user), static (session, observer) =>
        session.SetObserver(observer));

    [UnmanagedCallersOnly(EntryPoint = "engine_minimize")]
    public static Error Minimize(nint solver, nint objective, nint user, nint x, nint result) =>
        Solve(solver, ObjectiveKind.WithGradient, new(objective, user), x, result);

    [UnmanagedCallersOnly(EntryPoint = "engine_minimize_batched")]
    public static Error MinimizeBatched(nint solver, nint objective, nint user, nint x, nint result) =>
        Solve(solver, ObjectiveKind.Batched, new(objective, user), x, result);

    [UnmanagedCallersOnly(EntryPoint = "engine_minimize_without_gradient")]
    public static Error MinimizeWithoutGradient(nint solver, nint function, nint user, nint x, nint result) =>
        Solve(solver, ObjectiveKind.WithoutGradient, new(function, user), x, result);

    [UnmanagedCallersOnly(EntryPoint = "engine_minimize_batched_without_gradient")]
    public static Error MinimizeBatchedWithoutGradient(nint solver, nint function, nint user, nint x, nint result) =>
        Solve(solver, ObjectiveKind.BatchedWithoutGradient, new(function, user), x, result);

    [UnmanagedCallersOnly(EntryPoint = "engine_get_gradient")]
    public static Error GetGradient(nint solver, nint gradient) => Use(solver, gradient, static (session, gradient) =>
        session.CopyGradient(Vector(gradient, session.Solver.Dimension, "gradient")));

    [UnmanagedCallersOnly(EntryPoint = "engine_get_description")]
    public static Error GetDescription(nint solver, nint text, nuint capacity) => Use(solver, (text, capacity), static (session, call) =>
    {
        RequireNotNull(call.text, "text");
        if (call.capacity == 0)
            throw Values.Invalid("capacity", 0, "at least 1");
        Values.WriteText(session.Description, OptionalSpan<byte>(call.text, int.CreateSaturating(call.capacity)));
    });

    [UnmanagedCallersOnly(EntryPoint = "engine_draw_starts")]
    public static Error DrawStarts(nuint dimension, nuint count, nint lower, nint upper, ulong seed, nint starts) =>
        Guard((dimension, count, lower, upper, seed, starts), static call =>
        {
            int n = Dimension(call.dimension);
            RequireNotNull(call.starts, "starts");
            double[][] drawn = MultiStart.DrawStarts(
                Values.Size("count", long.CreateSaturating(call.count)), Vector(call.lower, n, "lower"), Vector(call.upper, n, "upper"), call.seed);
            for (nint k = 0; k < drawn.Length; k++)
                drawn[k].CopyTo(Vector(call.starts + (k * n * sizeof(double)), n, "starts"));
        });

    [UnmanagedCallersOnly(EntryPoint = "engine_cancel")]
    public static Error Cancel(nint solver) => Guard(solver, static solver => Session.Of(solver).Cancel());

    [UnmanagedCallersOnly(EntryPoint = "engine_certificate_count")]
    public static Error CertificateCount(nint solver, nint count) => Use(solver, count, static (session, count) =>
        Output<nuint>(count, "count") = (nuint)session.CertificateCount);

    [UnmanagedCallersOnly(EntryPoint = "engine_certificate_point")]
    public static Error CertificatePoint(nint solver, nuint index, nint weight, nint point) => Use(solver, (index, weight, point), static (session, call) =>
    {
        Span<double> coordinates = Vector(call.point, session.Solver.Dimension, "point");
        if (call.index >= (nuint)session.CertificateCount)
            throw Values.Invalid("index", call.index, $"below the certificate's count, {session.CertificateCount}");
        Output<double>(call.weight, "weight") = session.Solver.Certificate.Weights[(int)call.index];
        session.Solver.Certificate.Point((int)call.index).CopyTo(coordinates);
    });

    [UnmanagedCallersOnly(EntryPoint = "engine_check_gradient")]
    public static Error CheckGradient(nuint dimension, nint objective, nint user, nint x, nint lower, nint upper, nint report, nint mismatches) =>
        Guard((dimension, objective: new Callback(objective, user), x, lower, upper, report, mismatches), static call =>
        {
            int n = Dimension(call.dimension);
            RequireNotNull(call.objective.Function, "objective");
            GradientCheck.Run(
                call.objective, Vector(call.x, n, "x"), OptionalSpan<double>(call.lower, n), OptionalSpan<double>(call.upper, n),
                ref SizedOutput<CheckReport>(call.report, "report", "gradsamp_gradient_report"), OptionalSpan<Mismatch>(call.mismatches, n));
        });

    private static Error Solve(nint solver, ObjectiveKind kind, Callback objective, nint x, nint result) =>
        Use(solver, (kind, objective, x, result), static (session, call) =>
        {
            RequireNotNull(call.objective.Function, "objective");
            Span<double> x = Vector(call.x, session.Solver.Dimension, "x");
            nuint size = Output<nuint>(call.result, "result");
            bool isShort = size >= (nuint)sizeof(ShortResult) && size < (nuint)sizeof(Result) && size % sizeof(double) == 0;
            if (!isShort)
                SizedOutput<Result>(call.result, "result", "gradsamp_result");

            (SolveStatus status, SolveResult outcome) = session.Minimize(call.kind, call.objective, x);
            if (isShort)
                *(ShortResult*)call.result = new(size, status, outcome);
            else
                *(Result*)call.result = new(size, status, outcome);
        });

    private static Option OptionNamed(nint name) => Options.Find(Text(name, "name"));

    /// <summary>Does work that needs sole use of a solver.</summary>
    private static Error Use<TArguments>(nint solver, TArguments arguments, Action<Session, TArguments> work) =>
        Guard((solver, arguments, work), static call =>
        {
            Session session = Session.Of(call.solver);
            using Session.Lease lease = new(session);
            call.work(session, call.arguments);
        });

    /// <summary>The arguments travel beside a static lambda, because a closure would allocate.</summary>
    private static Error Guard<TArguments>(TArguments arguments, Action<TArguments> work)
    {
        try
        {
            work(arguments);
            return Error.None;
        }
        catch (Exception exception)
        {
            return Errors.Report(exception);
        }
    }
}
