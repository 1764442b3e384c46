namespace AifStream.Formats;

/// <summary>
/// Finds a table's rows. A line end inside quotes belongs to its cell, but only if the quotes close properly: a
/// stray quote must not swallow the rows after it.
/// </summary>
internal sealed class CsvFramer(byte separator) : IRowFramer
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

    private ReadOnlySpan<byte> UnlessEmpty(ReadOnlySpan<byte> row) =>
        row is [>= (byte)'-' and <= (byte)'9' and var first, ..] && first != separator ? row
        : row.Length > InputLimits.RecordBytes || row.ContainsAnyExcept(_filler) ? row
        : default;
}
