using System.Globalization;
using System.Text;
using CsCheck;

namespace AifStream.Formats.Tests.Values;

public sealed class NumberParserTests
{
    [Theory]
    [InlineData("+5", DecimalMark.Auto, 5)]
    [InlineData(".5", DecimalMark.Auto, 0.5)]
    [InlineData("5.", DecimalMark.Auto, 5)]
    [InlineData("1.5E+03", DecimalMark.Auto, 1500)]
    [InlineData("1.234", DecimalMark.Auto, 1.234)]
    [InlineData("1,234.5", DecimalMark.Auto, 1234.5)]
    [InlineData("1,234,567", DecimalMark.Auto, 1234567)]
    [InlineData("1,234", DecimalMark.Point, 1234)]
    [InlineData("12,34,567.5", DecimalMark.Point, 1234567.5)]
    [InlineData("1'234.5", DecimalMark.Point, 1234.5)]
    [InlineData("1,234", DecimalMark.Comma, 1.234)]
    [InlineData("1.234", DecimalMark.Comma, 1234)]
    [InlineData("-1.234,5", DecimalMark.Comma, -1234.5)]
    [InlineData("1\u00a0234,5", DecimalMark.Comma, 1234.5)]
    [InlineData("1\u202f234 567", DecimalMark.Comma, double.NaN)]
    [InlineData("1,5e-1", DecimalMark.Comma, 0.15)]
    [InlineData("\u22122.5", DecimalMark.Auto, -2.5)]
    [InlineData("(2.5)", DecimalMark.Auto, -2.5)]
    [InlineData("2.5-", DecimalMark.Auto, -2.5)]
    [InlineData("($1,200.50)", DecimalMark.Auto, -1200.5)]
    [InlineData("-1.200,50\u00a0€", DecimalMark.Comma, -1200.5)]
    [InlineData("12,3 %", DecimalMark.Comma, 0.123)]
    [InlineData("TRUE", DecimalMark.Auto, 1)]
    [InlineData("false", DecimalMark.Comma, 0)]
    public void Reads_numbers_as_people_write_them(string text, DecimalMark mark, double expected)
    {
        var state = NumberParser.Parse(Encoding.UTF8.GetBytes(text), mark, out var value);

        Assert.Equal(expected, state == FieldState.Present ? value : double.NaN);
    }

    [Theory]
    [InlineData("Gap", "", "NA", "n/a", "NaN", "null", "#N/A")]
    [InlineData("NotFinite", "inf", "-Infinity", "1e999")]
    [InlineData("OtherDecimalMark", "1,5", "1,234", "0,125", "1.234,5", "1.234.567")]
    [InlineData("NotNumber", "-", ".", "e5", "1e", "1e+", "--1", "(-1)", "1.2.3", "12 kg", "0x10", "1 2", "1_000")]
    [InlineData("NotNumber", "%", "$", "$$5", "1e2%", "-$-5", "5%%")]
    public void Says_what_is_wrong_with_the_rest(string expected, params string[] texts) => Assert.All(texts, text =>
        Assert.Equal(expected, NumberParser.Parse(Encoding.UTF8.GetBytes(text), DecimalMark.Auto, out _).ToString()));

    [Fact]
    public void Every_plain_number_gives_the_nearest_double()
    {
        var digits = Gen.String[Gen.Char['0', '9'], 1, 22];
        var written = Gen.Select(Gen.Bool, digits, Gen.Int[0, 22], Gen.Int[-330, 330], Gen.Int[0, 3]).Select(
            (negative, text, point, exponent, form) => (negative ? "-" : "")
                + (point < text.Length ? text.Insert(point, ".") : text)
                + (form == 0 ? $"e{exponent}" : form == 1 ? $"E+{Math.Abs(exponent) % 12}" : ""));

        var printed = Gen.Double[-1e6, 1e6].Select(value => value.ToString("R", CultureInfo.InvariantCulture));

        Gen.OneOf(written, printed).Sample(
            text => PlainNumber.TryParse(Encoding.UTF8.GetBytes(text), out var value)
                && BitConverter.DoubleToInt64Bits(value)
                == BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)),
            seed: "0000000000a1",
            iter: 100_000,
            threads: 1);
    }
}
