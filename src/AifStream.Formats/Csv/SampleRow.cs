using System.Buffers;

namespace AifStream.Formats;

/// <summary>One of a table's first rows, from which its layout is worked out.</summary>
/// <param name="Cells">Its cells, trimmed.</param>
/// <param name="FollowsEmptyRow">Whether an empty row stands above it.</param>
internal sealed record SampleRow(List<byte[]> Cells, bool FollowsEmptyRow)
{
    private const int MostRows = 100;
    private const int MostCells = 100_000;

    /// <summary>For each cell, whether it holds a number or a time, which no column's name does.</summary>
    public bool[] IsValue { get; } = [.. Cells.Select(cell => HoldsValue(cell))];

    /// <summary>How many cells there are up to the last one that is not empty.</summary>
    public int Reach { get; } = Cells.FindLastIndex(cell => cell.Length > 0) + 1;

    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

    public bool IsComment { get; init; }

    public static List<SampleRow> Take(ReadOnlySpan<byte> text, bool isWhole, byte separator)
    {
        var (framer, scratch) = (new CsvFramer(separator), new ArrayBufferWriter<byte>());
        var (followsEmptyRow, total) = (false, 0);
        List<SampleRow> rows = [];
        while (rows.Count < MostRows && (total < MostCells || rows.Count < 5) && !text.IsEmpty
            && framer.Frame(text, isWhole, out var row) is > 0 and var taken)
        {
            text = text[taken..];
            if (!row.IsEmpty)
            {
                List<byte[]> cells = [];
                var rest = new CsvCells(row, separator, scratch);
                while (rest.HasMore && cells.Count <= InputLimits.Columns)
                {
                    cells.Add(Cell.Trim(rest.Take()).ToArray());
                }

                // numpy's "# a b" has as many names as the rows have numbers.
                var marks = separator == ' ' && cells is [[(byte)'#'], _, ..] ? 1 : 0;
                rows.Add(new SampleRow(cells[marks..], followsEmptyRow) { IsComment = Preamble.IsComment(row) });
                total += cells.Count;
            }

            followsEmptyRow = row.IsEmpty;
        }

        return rows;
    }

    /// <summary>The value that most rows have; of equals, the larger.</summary>
    public static int Commonest(IEnumerable<SampleRow> rows, Func<SampleRow, int> measure)
    {
        var (best, bestCount) = (0, 0);
        var counts = new Dictionary<int, int>();
        foreach (var row in rows)
        {
            var value = measure(row);
            var count = counts[value] = counts.GetValueOrDefault(value) + 1;
            if (count > bestCount || (count == bestCount && value > best))
            {
                (best, bestCount) = (value, count);
            }
        }

        return best;
    }

    public bool HasValueAt(int column) => column < Cells.Count && IsValue[column];

    public bool HasTextAt(int column) => column < Cells.Count && !IsValue[column] && !Cell.IsGap(Cells[column]);

    private static bool HoldsValue(ReadOnlySpan<byte> cell) =>
        NumberParser.Parse(cell, DecimalMark.Point, out _) is not (FieldState.Gap or FieldState.NotNumber)
        || CalendarText.Parse(cell, DateOrder.Auto, out _) != FieldState.NotTime
        || CalendarText.TryParseClock(cell, out _);
}
