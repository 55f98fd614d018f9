using System.Runtime.InteropServices;
using static GradientSampling.Native.Arguments;

namespace GradientSampling.Native;

internal static partial class Exports
{
    [UnmanagedCallersOnly(EntryPoint = "engine_set_linear_constraints")]
    public static Error SetLinearConstraints(nint solver, nuint rows, nint matrix, nint lower, nint upper) =>
        Use(solver, (rows, matrix, lower, upper), static (session, call) =>
        {
            int n = session.Solver.Dimension, rows = Rows(call.rows, n);
            session.SetLinear(rows == 0 ? [] : Vector(call.matrix, rows * n, "matrix"), OptionalSpan<double>(call.lower, rows), OptionalSpan<double>(call.upper, rows));
        });

    [UnmanagedCallersOnly(EntryPoint = "engine_set_nonlinear_constraints")]
    public static Error SetNonlinearConstraints(nint solver, nuint rows, nint function, nint user, nint lower, nint upper, int hasJacobian) =>
        Use(solver, (rows, function: new Callback(function, user), lower, upper, hasJacobian), static (session, call) =>
        {
            int rows = Rows(call.rows, session.Solver.Dimension);
            if (rows > 0)
                RequireNotNull(call.function.Function, "function");
            session.SetNonlinear(rows, call.function, OptionalSpan<double>(call.lower, rows), OptionalSpan<double>(call.upper, rows), call.hasJacobian != 0);
        });

    [UnmanagedCallersOnly(EntryPoint = "engine_get_multipliers")]
    public static Error GetMultipliers(nint solver, nint linear, nint nonlinear) => Use(solver, (linear, nonlinear), static (session, call) =>
    {
        CopyIfWanted(session.Solver.LinearMultipliers, call.linear);
        CopyIfWanted(session.Solver.NonlinearMultipliers, call.nonlinear);
    });

    [UnmanagedCallersOnly(EntryPoint = "engine_get_violations")]
    public static Error GetViolations(nint solver, nint linear, nint nonlinear) => Use(solver, (linear, nonlinear), static (session, call) =>
    {
        CopyIfWanted(session.Solver.LinearViolations, call.linear);
        CopyIfWanted(session.Solver.NonlinearViolations, call.nonlinear);
    });

    [UnmanagedCallersOnly(EntryPoint = "engine_certificate_term_count")]
    public static Error CertificateTermCount(nint solver, nint count) => Use(solver, count, static (session, count) =>
        Output<nuint>(count, "count") = (nuint)session.CertificateTerms.Length);

    [UnmanagedCallersOnly(EntryPoint = "engine_certificate_term")]
    public static Error CertificateTerm(nint solver, nuint index, nint row, nint multiplier, nint point) =>
        Use(solver, (index, row, multiplier, point), static (session, call) =>
        {
            ref nuint row = ref Output<nuint>(call.row, "row");
            ref double multiplier = ref Output<double>(call.multiplier, "multiplier");
            Span<double> coordinates = Vector(call.point, session.Solver.Dimension, "point");
            if (call.index >= (nuint)session.CertificateTerms.Length)
                throw Values.Invalid("index", call.index, $"below the certificate's count of terms, {session.CertificateTerms.Length}");

            ConstraintTerm term = session.CertificateTerms[(int)call.index];
            (row, multiplier) = ((nuint)term.Row, term.Multiplier);
            session.Solver.Certificate.ConstraintPoint((int)call.index).CopyTo(coordinates);
        });
}
