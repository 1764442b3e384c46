using System.Globalization;
using System.Text;

namespace AifStream.Formats.Tests.Values;

public sealed class TimestampParserTests
{
    [Theory]
    [InlineData("2026-03-01T10:14:33", "2026-03-01T10:14:33Z", "2026-03-01 10:14:33", "2026-03-01t10:14:33z")]
    [InlineData("2026-03-01T10:14:33", "2026-03-01T12:14:33+02:00", "2026-03-01 04:44:33 -0530")]
    [InlineData("2026-03-01T10:14:33", "2026-03-01 11:14:33+01")]
    [InlineData("2026-03-01T10:14:33", "2026-03-01 10:14:33 UTC", "2026-03-01T11:14:33+01:00[Europe/Paris]")]
    [InlineData("2026-03-01T10:14:33", "20260301T101433Z", "20260301101433", "2026/3/1 10:14:33 AM")]
    [InlineData("2026-03-01T10:14:33", "Sun, 01 Mar 2026 10:14:33 GMT", "March 1, 2026 10:14:33", "1-MAR-26 10:14:33")]
    [InlineData("2026-03-01T10:14:33", "1772360073", "1772360073000", "1772360073000000", "1.772360073e18")]
    [InlineData("2026-03-01T10:14:33.1234567", "2026-03-01T10:14:33.123456789Z", "1772360073123456789")]
    [InlineData("2026-03-01T10:14:33.25", "2026-03-01 10:14:33,25", "1772360073.25")]
    [InlineData("2026-03-01T00:00:00", "2026-03-01", "20260301", "2026-02-28T24:00", "2026-03-01 12:00\u202fAM")]
    [InlineData("2026-03-01T12:30:00", "2026-03-01 12:30 PM", "2026-03-01T12:30")]
    [InlineData("1970-01-01T00:00:05", "5")]
    public void Reads_each_spelling_as_the_same_time(string expected, params string[] spellings) =>
        Assert.All(spellings, text => Assert.Equal((FieldState.Present, Utc(expected)), Parse(text)));

    [Theory]
    [InlineData("01/02/2026 10:14", DateOrder.DayFirst, "2026-02-01T10:14")]
    [InlineData("01/02/2026 10:14", DateOrder.MonthFirst, "2026-01-02T10:14")]
    [InlineData("1.2.26", DateOrder.DayFirst, "2026-02-01")]
    [InlineData("26-02-01", DateOrder.YearFirst, "2026-02-01")]
    [InlineData("2026-02-01", DateOrder.DayFirst, "2026-02-01")]
    public void Follows_the_date_order(string text, DateOrder order, string expected) =>
        Assert.Equal((FieldState.Present, Utc(expected)), Parse(text, order));

    [Theory]
    [InlineData("01/02/2026")]
    [InlineData("31/01/2026")]
    public void Never_guesses_the_date_order(string text) =>
        Assert.Equal(FieldState.UnsettledDateOrder, Parse(text).State);

    [Theory]
    [InlineData("46082.5", TimestampUnit.SpreadsheetDays, "2026-03-01T12:00")]
    [InlineData("46082.4267708333", TimestampUnit.SpreadsheetDays, "2026-03-01T10:14:33")]
    [InlineData("1500", TimestampUnit.Milliseconds, "1970-01-01T00:00:01.5")]
    [InlineData("20260301", TimestampUnit.Seconds, "1970-08-23T11:51:41")]
    public void Follows_the_unit(string text, TimestampUnit unit, string expected) =>
        Assert.Equal((FieldState.Present, Utc(expected)), Parse(text, unit: unit));

    [Theory]
    [InlineData("10:14:33", "2026-02-30", "2026-03-01T25:00", "2026-03-01 13:00 PM")]
    [InlineData("2026-03-01 10:14 CET", "March 2026")]
    [InlineData("yesterday", "2026-03-011", "2026-03", "1e28", "-1e20", "0001-01-01T00:00+01:00", "true", "1.2.3")]
    public void Refuses_what_is_no_time(params string[] texts) =>
        Assert.All(texts, text => Assert.Equal(FieldState.NotTime, Parse(text).State));

    private static DateTime Utc(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    private static (FieldState State, DateTime Time) Parse(
        string text, DateOrder order = default, TimestampUnit unit = default) =>
        (TimestampParser.Parse(Encoding.UTF8.GetBytes(text), order, unit, DecimalMark.Auto, out var time), time);
}
