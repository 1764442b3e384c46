namespace AifStream.Formats;

/// <summary>JSON Lines: each line that is not blank is a row, so a broken one harms no other.</summary>
internal sealed class JsonLineFramer : IRowFramer
{
    public int Frame(ReadOnlySpan<byte> text, bool isFinal, out ReadOnlySpan<byte> row)
    {
        var end = text.IndexOfAny((byte)'\n', (byte)'\r');
        row = end >= 0 ? text[..end] : text;
        row = row.Length <= InputLimits.RecordBytes && Cell.Trim(row).IsEmpty ? default : row;
        return end >= 0 ? end + 1 : isFinal ? text.Length : 0;
    }
}
