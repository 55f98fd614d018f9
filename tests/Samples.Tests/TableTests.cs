using System.Text;
using QuantileRegression;

namespace GradientSampling.Samples.Tests;

/// <summary>The quantile sample reads a file as people save it, or says why not.</summary>
public sealed class TableTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData("x,y\n1,2.5\n2,-3\n3,1250.75\n")]
    [InlineData("1,2.5\n2,-3\n3,1250.75")]
    [InlineData("x,y\r\n\r\n1,2.5\r\n2,-3\r\n,\r\n3,1250.75\r\n\r\n")]
    [InlineData("x,y\r1,2.5\r2,-3\r3,1250.75\r")]
    [InlineData("x;y\n1;2,5\n2;-3\n3;1.250,75\n")]
    [InlineData("sep=;\nx;y;\n1;2.5;\n2;-3;\n3;1250.75;\n")]
    [InlineData("x\ty\n1\t2,5\n2\t\u22123\n3\t1\u00a0250,75\n")]
    [InlineData("x|y\n1|2.5\n2|-3\n3|1.25075e3\n")]
    [InlineData("  x     y\n  1     2.5\n  2    -3\n  3  1250.75\n")]
    [InlineData("\"x, in m\",\"y\nin kg\"\n\"1\", \"2.5\"\n\"2\",\"-3\"\n\"3\",\"1,250.75\"\n")]
    [InlineData("Survey,2024\n\nx,y\n1,2.5\n2,-3\n3,1250.75\n")]
    [InlineData("name,x,y,note\nA,1,2.5,\"old, damp\"\nB,2,-3\nC,3,1250.75,new\n")]
    [InlineData(",x,y\n0,1,2.5\n1,2,-3\n2,3,1250.75\n")]
    public void EveryFormGivesTheSameNumbers(string content)
    {
        Table table = Table.From(SheetOf(content));

        Assert.Equal([1, 2, 3], table.X);
        Assert.Equal([2.5, -3, 1250.75], table.Y);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void NamesSurviveEveryEncodingAndARowOfUnits(string encoding)
    {
        File.WriteAllText(_path, "Größe,m²\n-,\n1,2\n3,4\n5,6\n", Encoding.GetEncoding(encoding));

        Table table = Table.From(Sheet.Read(_path));

        Assert.Equal(("Größe", "m²"), (table.XName, table.YName));
    }

    [Theory]
    [InlineData("", "two plain numbers")]
    [InlineData("PK\u0003\u0004\0\0", "not text")]
    [InlineData("x,y\n1,2\n", "at least three rows")]
    [InlineData("x,y\n1,2\n\n2,many\n3,4\n", "Line 4 has \"many\" for y")]
    [InlineData("x,y\r\n1,2\r\n\r\n2\r\n3,4\r\n", "Line 4 has \"\" for y")]
    [InlineData("x,y\n1,2\n2,NaN\n3,4\n", "Line 3 has \"NaN\"")]
    [InlineData("x,y\n1,2\n1e200,3\n3,4\n", "Line 3 has \"1e200\"")]
    [InlineData("0,NA\n1,2\n2,3\n3,4\n", "Line 1 has \"NA\" for column 2")]
    [InlineData("x,y\n1,2\n2,3\n3,4\nTotal,9\n", "Line 5 has \"Total\"")]
    [InlineData("x,y\n1,2\n2,3,5\n3,4\n", "Line 3 has more cells")]
    [InlineData("x;y\n1;2,5\n2;3.5\n3;4,5\n", "Line 3 has \"3.5\"")]
    [InlineData("x;y\n1;1.250\n2;980\n3;4\n", "may be 1.25 or 1250")]
    [InlineData("x,y,note\n1,2\n2,3\n3,4,\"big\n4,5\n5,6\n", "Line 4 opens a quote")]
    [InlineData("id,x,y\n1,1,2\n2,2,3\n3,3,4\n", "--x and --y among the columns with numbers: 1 (id), 2 (x), 3 (y)")]
    public void DoubtfulDataIsNamed(string content, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Table.From(SheetOf(content))).Message, StringComparison.Ordinal);

    [Fact]
    public void OptionsSettleWhatTheFileLeavesOpen()
    {
        Sheet sheet = SheetOf("id;Price;Area\n1;1.250;7\n2;980;8\n3;4;9\n");

        Table table = Table.From(sheet, "3", "price", DecimalMark.Comma);

        Assert.Equal([7, 8, 9], table.X);
        Assert.Equal([1250, 980, 4], table.Y);
        Assert.Contains("\"cost\"", Assert.Throws<FormatException>(() => Table.From(sheet, "3", "cost")).Message, StringComparison.Ordinal);
    }

    private Sheet SheetOf(string content)
    {
        File.WriteAllText(_path, content);
        return Sheet.Read(_path);
    }
}
