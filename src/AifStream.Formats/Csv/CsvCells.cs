using System.Buffers;
using System.Runtime.CompilerServices;

namespace AifStream.Formats;

/// <summary>Takes the cells of one row from left to right.</summary>
internal ref struct CsvCells(ReadOnlySpan<byte> row, byte separator, ArrayBufferWriter<byte> scratch)
{
    public const int Unclosed = -1;

    private readonly ReadOnlySpan<byte> _row = separator == ' ' ? row.TrimEnd(separator) : row;
    private int _at;

    public readonly bool HasMore => _at <= _row.Length;

    /// <summary>Whether a cell so far opened a quote and did not close it at its end.</summary>
    public bool HasStrayQuote { get; private set; }

    /// <summary>
    /// The length of the quoted cell that <paramref name="text"/> starts with, spaces after it included;
    /// <see cref="Unclosed"/> if no quote closes it; 0 if one does before the cell ends.
    /// </summary>
    public static int QuotedLength(ReadOnlySpan<byte> text, byte separator)
    {
        for (var end = 1; text[end..].IndexOf((byte)'"') is >= 0 and var next; end++)
        {
            end += next + 1;
            if (end == text.Length || text[end] != '"')
            {
                var rest = separator == ' ' ? text[end..] : text[end..].TrimStart((byte)' ');
                var endsCell = rest.IsEmpty || rest[0] == separator || rest[0] is (byte)'\n' or (byte)'\r';
                return endsCell ? text.Length - rest.Length : 0;
            }
        }

        return Unclosed;
    }

    /// <summary>Takes the next cell if it is a plain number and nothing else, which nearly every cell is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeNumber(out double value)
    {
        var end = PlainNumber.Read(_row, _at, out value);
        if (end < 0 || (end < _row.Length && _row[end] != separator) || !double.IsFinite(value))
        {
            return false;
        }

        _at = end + 1;
        return true;
    }

    /// <summary>Takes the next cell, without its quotes or else the spaces around it. Valid until the next.</summary>
    public ReadOnlySpan<byte> Take()
    {
        var rest = _row[_at..].TrimStart((byte)' ');
        var start = _row.Length - rest.Length;
        if (rest is [(byte)'"', ..])
        {
            if (QuotedLength(rest, separator) is > 0 and var length)
            {
                _at = start + length + 1;
                return Unquote(rest[..length].TrimEnd((byte)' ')[1..^1]);
            }

            HasStrayQuote = true;
        }

        var cell = rest.IndexOf(separator) is >= 0 and var end ? rest[..end] : rest;
        _at = start + cell.Length + 1;
        return Cell.Trim(cell);
    }

    private readonly ReadOnlySpan<byte> Unquote(ReadOnlySpan<byte> text)
    {
        if (!text.Contains((byte)'"'))
        {
            return text;
        }

        scratch.ResetWrittenCount();
        while (text.IndexOf((byte)'"') is >= 0 and var quote)
        {
            scratch.Write(text[..(quote + 1)]);
            text = text[(quote + 2)..];
        }

        scratch.Write(text);
        return scratch.WrittenSpan;
    }
}
