namespace AifStream.Formats;

/// <summary>
/// Finds a table's rows. A line end inside quotes belongs to its cell, but only if the quotes close properly: a
/// stray quote must not swallow the rows after it.
/// </summary>
/// <param name="separator">What stands between cells.</param>
/// <param name="columns">How many cells a record has; 0 while that is unknown.</param>
internal sealed class CsvFramer(byte separator, int columns = 0) : IRowFramer
{
    private readonly byte[] _filler = [separator, .. " \t\"\0\u001a"u8];

    public int Frame(ReadOnlySpan<byte> text, bool isFinal, out ReadOnlySpan<byte> row)
    {
        row = default;
        var end = 0;
        while (text[end..].IndexOfAny((byte)'\n', (byte)'\r', (byte)'"') is >= 0 and var next)
        {
            end += next;
            if (text[end] != '"')
            {
                row = UnlessEmpty(text[..end]);
                return end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1);
            }

            var opensCell = text[..end].TrimEnd((byte)' ') is not [.., var before] || before == separator
                || text[end - 1] == separator;
            var reach = text[..Math.Max(end + 1, Math.Min(text.Length, InputLimits.RecordBytes))];
            var quoted = opensCell ? CsvCells.QuotedLength(reach[end..], separator) : 1;
            var inside = quoted == CsvCells.Unclosed ? reach[end..] : reach.Slice(end, quoted);
            quoted = HoldsRecord(inside) ? 0 : quoted;
            var mayGoOn = !isFinal && text.Length <= InputLimits.RecordBytes;
            if (mayGoOn && (quoted == CsvCells.Unclosed || end + quoted == text.Length))
            {
                return 0;
            }

            end += Math.Max(quoted, 1);
        }

        row = UnlessEmpty(text);
        return isFinal ? text.Length : 0;
    }

    /// <summary>Whether a whole line between two quotes is a record, which shows that they are no pair.</summary>
    private bool HoldsRecord(ReadOnlySpan<byte> quoted)
    {
        var (first, last) = (quoted.IndexOfAny("\r\n"u8), quoted.LastIndexOfAny("\r\n"u8));
        var lines = columns > 1 && first < last ? quoted[first..last] : default;
        foreach (var line in lines.SplitAny("\r\n"u8))
        {
            if (lines[line].Count(separator) + 1 == columns && HoldsNumber(lines[line]))
            {
                return true;
            }
        }

        return false;
    }

    private bool HoldsNumber(ReadOnlySpan<byte> line)
    {
        foreach (var cell in line.Split(separator))
        {
            if (PlainNumber.TryParse(line[cell], out _) || NumberParser.TryParse(line[cell], DecimalMark.Comma, out _))
            {
                return true;
            }
        }

        return false;
    }

    private ReadOnlySpan<byte> UnlessEmpty(ReadOnlySpan<byte> row) =>
        row is [>= (byte)'-' and <= (byte)'9' and var first, ..] && first != separator ? row
        : row.Length > InputLimits.RecordBytes || row.ContainsAnyExcept(_filler) ? row
        : default;
}
