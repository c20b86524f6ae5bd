using System.Globalization;
using System.Text;
using static Continuation.Tests.OdeText;

namespace Continuation.Tests;

public class OdeEncodingTests
{
    private const string Text = "# Größe – in µm\r\npar µ=1.5, œ=2\r\nx’=µ*œ*x\r\n";

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, false)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(1252, false)]
    public void Every_usual_encoding_gives_the_same_model(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, encoding.GetBytes(marked ? '\uFEFF' + Text : Text));
            var model = Model.Load(path);
            Assert.Equal(Text, model.Text);
            Assert.Equal([6], RatesAt(model, 2));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void The_locale_does_not_matter()
    {
        var (before, comma) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo.CurrentCulture = comma;
        try
        {
            Assert.Equal([-3], RatesAt(Clean("par a=1.5\nx[1..1]'=a*[j-3]"), 0));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
