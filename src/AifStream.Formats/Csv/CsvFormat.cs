using System.Buffers;

namespace AifStream.Formats;

/// <summary>A table of separated cells, with its layout worked out from its first rows.</summary>
internal sealed class CsvFormat : RowFormat
{
    private readonly ArrayBufferWriter<byte> _scratch = new();
    private readonly List<string> _traits = [];

    /// <param name="start">The start of the text.</param>
    /// <param name="isWhole">Whether that is all of it.</param>
    /// <param name="options">What the settings say of the layout.</param>
    /// <param name="wanted">Names that the settings expect in the header.</param>
    public CsvFormat(ReadOnlySpan<byte> start, bool isWhole, InputOptions options, IReadOnlyList<string> wanted)
    {
        var declared = SeparatorChoice.Declared(start);
        Separator = options.SeparatorByte() ?? declared ?? SeparatorChoice.Detect(start, isWhole);
        var declarations = declared is null ? 0 : 1;
        var rows = SampleRow.Take(start, isWhole, Separator).Skip(declarations).ToList();
        if (rows.Count == 0)
        {
            throw new InputException("it holds no rows.");
        }

        var choice = new HeaderChoice(rows);
        var header = options.Header == false ? -1 : choice.Find(wanted, options.Header == true);
        var titles = header >= 0 ? header : choice.FirstRecord;
        var records = rows[(header >= 0 ? header + 1 : titles)..];
        LeadingRows = declarations + rows.Count - records.Count;
        StartsWithText = !choice.HoldsValues(0);

        var names = header >= 0 ? NamesIn(rows[header], records) : [.. Enumerable.Repeat("", WidthOf(records))];
        if (names.Count > InputLimits.Columns)
        {
            throw new InputException($"it has more columns than the limit of {InputLimits.Columns}.");
        }

        IndexColumns = header >= 0 ? names.TakeWhile(IsIndexName).Count() : 0;
        Columns = Distinct(names);
        _traits.Insert(0, names.Count == 1 ? "a table of one column" : $"a table separated by {SeparatorName}");
        _traits.AddRange(titles == 0 ? [] : [$"{titles} title row{(titles == 1 ? "" : "s")} skipped"]);
        _traits.AddRange(header >= 0 ? [] : ["no header (Input:Header)"]);
    }

    public byte Separator { get; }

    /// <summary>Whether the first column holds names rather than numbers or times.</summary>
    public bool StartsWithText { get; }

    public override IEnumerable<string> Traits => _traits;

    public override int LeadingRows { get; }

    public override IReadOnlyList<string> Columns { get; }

    public override int IndexColumns { get; }

    public override bool FavoursPoint => Separator == ',';

    private string SeparatorName => (char)Separator switch
    {
        ',' => "commas",
        ';' => "semicolons",
        '\t' => "tabs",
        '|' => "bars",
        var other => $"'{other}'",
    };

    public override IRowFramer CreateFramer() => new CsvFramer(Separator);

    public override IRowDecoder CreateDecoder(RecordLayout layout) => new CsvRowDecoder(this, layout);

    public override string PlaceName(int index) => $"column{index + 1}";

    public override void Observe(ReadOnlySpan<byte> row, FileSurvey survey)
    {
        // In a row of another width the cells may have shifted, and would mislead.
        var (count, reach) = (0, 0);
        for (var cells = new CsvCells(row, Separator, _scratch); cells.HasMore;)
        {
            count++;
            reach = cells.Take().IsEmpty ? reach : count;
        }

        var fits = count >= Columns.Count && reach <= Columns.Count;
        survey.CountRow(fits);
        var values = new CsvCells(row, Separator, _scratch);
        for (var column = 0; fits && column < Columns.Count; column++)
        {
            survey.Columns[column].Observe(Cell.Trim(values.Take()), isLiteral: false);
        }
    }

    private static bool IsIndexName(string name) =>
        name.Length == 0 || name.StartsWith("Unnamed: ", StringComparison.OrdinalIgnoreCase);

    private static int WidthOf(List<SampleRow> records)
    {
        var cells = SampleRow.Commonest(records, row => row.Cells.Count);
        return records.Where(row => row.Cells.Count == cells).Max(row => row.Reach);
    }

    private static List<string> NamesIn(SampleRow header, List<SampleRow> records)
    {
        var names = header.Cells.ConvertAll(cell => DisplayText.Of(cell));
        var width = Math.Max(header.Reach, SampleRow.Commonest(records, row => row.Reach));
        if (width <= names.Count || records.Count == 1)
        {
            return names[..Math.Min(width, names.Count)];
        }

        // R leaves the column of row numbers out of the header altogether.
        var isNumbered = records.Index().All(row => PlainNumber.TryParse(row.Item.Cells[0], out var n) && n == row.Index + 1);
        return width == names.Count + 1 && isNumbered
            ? ["", .. names]
            : throw new InputException(
                $"its header names {names.Count} columns, but most rows have {width} cells. "
                + "Numbers with commas need quotes or another separator (Input:Separator).");
    }

    /// <summary>Names each unnamed column by its place, and each later column of one name by its count.</summary>
    private List<string> Distinct(List<string> names)
    {
        var taken = new HashSet<string>(names);
        var seen = new Dictionary<string, int>();
        List<string> distinct = [];
        foreach (var given in names)
        {
            var name = given.Length > 0 ? given : PlaceName(distinct.Count);
            var count = seen[name] = seen.GetValueOrDefault(name) + 1;
            var unique = count == 1 ? name : $"{name}_{count}";
            while (count > 1 && !taken.Add(unique))
            {
                unique += "_";
            }

            if (count == 2)
            {
                _traits.Add($"a second column {DisplayText.Quote(name)}, called {DisplayText.Quote(unique)}");
            }

            distinct.Add(unique);
        }

        return distinct;
    }
}
