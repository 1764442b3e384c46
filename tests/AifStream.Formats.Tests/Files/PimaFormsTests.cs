using System.Globalization;
using System.Text;
using AifStream.Tests;

namespace AifStream.Formats.Tests.Files;

/// <summary>
/// The Pima table, with an accented name and a column in the thousands, saved in every form that is read.
/// </summary>
public sealed class PimaFormsTests
{
    private static readonly Dictionary<string, Func<string[][], byte[]>> Forms = new()
    {
        ["commas"] = table => Utf8(Join(table, ",")),
        ["semicolons"] = table => Utf8(Join(table, ";")),
        ["tabs"] = table => Utf8(Join(table, "\t")),
        ["bars with spaces"] = table => Utf8(Join(table, " | ")),
        ["decimal commas"] = table => Utf8(Join(Spell(table, ",", ""), ";")),
        ["quoted decimal commas"] = table => Utf8(Join(Quote(Spell(table, ",", "")), ",")),
        ["thousands commas"] = table => Utf8(Join(Quote(Spell(table, ".", ",")), ",")),
        ["thousands points"] = table => Utf8(Join(Spell(table, ",", "."), ";")),
        ["thousands spaces in Windows-1252"] = table =>
            TextEncodings.Windows1252.GetBytes(Join(Spell(table, ",", "\u00a0"), ";")),
        ["UTF-8 with a mark"] = table => Utf8("\uFEFF" + Join(table, ",")),
        ["UTF-16"] = table => Encoding.Unicode.GetBytes("\uFEFF" + Join(table, "\t", "\r\n")),
        ["UTF-16 big-endian"] = table => Encoding.BigEndianUnicode.GetBytes("\uFEFF" + Join(table, ",")),
        ["UTF-16 with no mark"] = table => Encoding.Unicode.GetBytes(Join(table, ",")),
        ["old Mac line ends"] = table => Utf8(Join(table, ",", "\r").TrimEnd()),
        ["a sep= line"] = table => Utf8("sep=;\r\n" + Join(table, ";", "\r\n")),
        ["titles"] = table => Utf8("Pima study, all patients\nExported,2026-03-01\n\n" + Join(table, ",")),
        ["padded titles"] = table =>
            Utf8("Pima;;;;;;;;\nRows;768;;;;;;;\n;;;;;;;;\n" + Join(table, ";") + ";;;;;;;;\n"),
        ["empty rows"] = table => Utf8(Join(table, ",", "\n\n  \n")),
        ["a trailing separator"] = table => Utf8(Join(table, ",", ",\n")),
        ["a pandas index"] = table => Utf8(Join(Number(table, "", 0), ",")),
        ["a pandas index saved twice"] = table => Utf8(Join(Number(Number(table, "Unnamed: 0", 0), "", 0), ",")),
        ["R's row numbers"] = table => Utf8(Join(Number(table, "", 1), ",")[1..]),
        ["a time column"] = table => Utf8(Join(Number(table, "timestamp", 1_772_360_073), ",")),
        ["gzip"] = table => FileText.Gzip(Utf8(Join(table, ","))),
        ["gzip of UTF-16"] = table => FileText.Gzip(Encoding.Unicode.GetBytes("\uFEFF" + Join(table, ";"))),
        ["JSON Lines"] = table => Utf8(string.Join('\n', Objects(table, ""))),
        ["a JSON array"] = table => Utf8($"[{string.Join(',', Objects(table, ""))}]"),
        ["an indented JSON array"] = table => Utf8($"[\n{string.Join(",\n", Objects(table, "\n  "))}\n]\n"),
        ["indented JSON objects"] = table => Utf8(string.Join('\n', Objects(table, "\n  "))),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Gives_the_clean_values_with_no_setting(string form)
    {
        var table = Table();

        var read = FileText.Read(Forms[form](table), label: " outcome");

        Assert.Equal(table[0][..^1], read.Features);
        Assert.Equal(ValuesOf(table), read.Values);
        Assert.Equal(table[1..].Select(row => (bool?)(row[^1] == "1")), read.Rows.Labels.ToArray());
        Assert.Empty(read.RejectedRows);
    }

    [Theory]
    [InlineData("column9")]
    [InlineData("Outcome")]
    public void Gives_them_with_no_header(string label)
    {
        var table = Table();
        var options = new InputOptions { Features = label == "Outcome" ? table[0] : [] };

        var read = FileText.Read(Join(table[1..], ","), options, label);

        Assert.Equal(ValuesOf(table), read.Values);
        Assert.True(read.Rows.Labels[0]);
    }

    [Fact]
    public void The_SKAB_recordings_need_no_setting() => Assert.All(
        Directory.GetFiles(Repository.SharedData("skab"), "*.csv", SearchOption.AllDirectories),
        path =>
        {
            var lines = File.ReadAllLines(path);
            var read = FileText.Read(File.ReadAllBytes(path), new() { Ignore = ["changepoint"] }, "anomaly");

            Assert.Equal((8, lines.Length - 1), (read.Features.Count, read.Rows.Records.Count));
            Assert.Equal(
                DateTime.Parse(lines[1].Split(';')[0], CultureInfo.InvariantCulture), read.Rows.Records.TimeOf(0));
        });

    private static string[][] Table()
    {
        string[][] table = [.. File.ReadLines(Repository.SharedData("diabetes.csv")).Select(line => line.Split(','))];
        table[0][7] = "Âge";
        foreach (var row in table[1..])
        {
            row[4] = row[4] == "0" ? "0" : row[4] + "0";
        }

        return table;
    }

    private static double[] ValuesOf(string[][] table) =>
        [.. table[1..].SelectMany(row => row[..^1]).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Join(string[][] table, string separator, string end = "\n") =>
        string.Concat(table.Select(row => string.Join(separator, row) + end));

    private static string[][] Quote(string[][] table) =>
        [.. table.Select(row => Array.ConvertAll(row, cell => $"\"{cell}\""))];

    private static string[][] Number(string[][] table, string name, long first) =>
        [.. table.Select<string[], string[]>((row, i) => [i == 0 ? name : $"{first + i - 1}", .. row])];

    private static string[][] Spell(string[][] table, string mark, string grouping)
    {
        var format = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = grouping };
        return [table[0], .. table[1..].Select(row => Array.ConvertAll(
            row, cell => decimal.Parse(cell, CultureInfo.InvariantCulture).ToString("#,0.###", format)))];
    }

    private static IEnumerable<string> Objects(string[][] table, string indent) => table[1..]
        .Select(row => $"{{{string.Join(',', row.Select((cell, i) => $"{indent}\"{table[0][i]}\":{cell}"))}}}");
}
