namespace GradientSampling;

/// <summary>The Jacobian of a vector operation in one of its arguments. Slopes are named by their first slot among the tape's values.</summary>
internal readonly struct LinearMap
{
    private readonly Form _form;
    private readonly int _slopes;
    private readonly double _factor;
    private readonly DataMatrix? _matrix;

    private LinearMap(Form form, int slopes = 0, double factor = 0, DataMatrix? matrix = null) =>
        (_form, _slopes, _factor, _matrix) = (form, slopes, factor, matrix);

    private enum Form { Multiple, Diagonal, Row, Column, Product, TransposedProduct }

    public LinearMap Transposed => new(
        _form switch
        {
            Form.Row => Form.Column,
            Form.Column => Form.Row,
            Form.Product => Form.TransposedProduct,
            Form.TransposedProduct => Form.Product,
            _ => _form,
        },
        _slopes, _factor, _matrix);

    public static LinearMap Multiple(double factor) => new(Form.Multiple, factor: factor);

    public static LinearMap Diagonal(int slopes) => new(Form.Diagonal, slopes);

    public static LinearMap Row(int slopes) => new(Form.Row, slopes);

    public static LinearMap Column(int slopes) => new(Form.Column, slopes);

    public static LinearMap Product(DataMatrix matrix) => new(Form.Product, matrix: matrix);

    /// <summary>sum += this map of x.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddImage(ReadOnlySpan<double> values, ReadOnlySpan<double> x, Span<double> sum)
    {
        switch (_form)
        {
            case Form.Multiple:
                ChainRule.AddScaled(_factor, x, sum);
                break;
            case Form.Diagonal:
                ChainRule.AddProducts(values.Slice(_slopes, x.Length), x, sum);
                break;
            case Form.Row:
                sum[0] += ChainRule.Dot(values.Slice(_slopes, x.Length), x);
                break;
            case Form.Column:
                ChainRule.AddScaled(x[0], values.Slice(_slopes, sum.Length), sum);
                break;
            case Form.Product:
                _matrix!.AddProduct(x, sum);
                break;

            // A product that the output does not depend on is worth a look to skip.
            case Form.TransposedProduct when Vectors.MaxMagnitude(x) != 0:
                _matrix!.AddTransposedProduct(x, sum);
                break;
        }
    }
}
