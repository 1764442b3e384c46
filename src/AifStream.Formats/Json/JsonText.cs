using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace AifStream.Formats;

/// <summary>The ways in which real JSON strays from what <see cref="Utf8JsonReader"/> takes.</summary>
internal static class JsonText
{
    public static JsonReaderOptions ReaderOptions =>
        new() { MaxDepth = InputLimits.Nesting, AllowTrailingCommas = true };

    /// <summary>Whether a reader that threw had stopped before an object or array one level too deep.</summary>
    public static bool IsAtDepthLimit(ref readonly Utf8JsonReader reader, ReadOnlySpan<byte> json) =>
        reader.CurrentDepth >= InputLimits.Nesting - 1
        && json[(int)reader.BytesConsumed..].TrimStart(" \t\r\n,:"u8) is [(byte)'{' or (byte)'[', ..];

    public static ReadOnlySpan<byte> WithoutMark(ReadOnlySpan<byte> json) =>
        json is [0xEF, 0xBB, 0xBF, ..] ? json[3..] : json;

    /// <summary>The current string's bytes. Unlike the reader's own, this keeps bytes that are not UTF-8.</summary>
    public static ReadOnlySpan<byte> Unescape(
        scoped ref readonly Utf8JsonReader reader, ArrayBufferWriter<byte> scratch)
    {
        var text = reader.ValueSpan;
        if (!reader.ValueIsEscaped)
        {
            return text;
        }

        scratch.ResetWrittenCount();
        while (text.IndexOf((byte)'\\') is >= 0 and var at)
        {
            scratch.Write(text[..at]);
            text = text[at..];
            text = text[WriteEscape(text, scratch)..];
        }

        scratch.Write(text);
        return scratch.WrittenSpan;
    }

    /// <summary>Quotes the bare <c>NaN</c> and <c>Infinity</c> that Python writes. False if there are none.</summary>
    public static bool TryQuoteNonFinite(ReadOnlySpan<byte> json, ArrayBufferWriter<byte> quoted)
    {
        quoted.ResetWrittenCount();
        var (copied, inString) = (0, false);
        for (var at = 0; at < json.Length; at++)
        {
            inString ^= json[at] == '"';
            if (inString)
            {
                at += json[at] == '\\' ? 1 : 0;
            }
            else if (NonFiniteLength(json[at..]) is > 0 and var length)
            {
                quoted.Write(json[copied..at]);
                quoted.Write("\""u8);
                quoted.Write(json.Slice(at, length));
                quoted.Write("\""u8);
                copied = at + length;
                at = copied - 1;
            }
        }

        quoted.Write(copied > 0 ? json[copied..] : default);
        return copied > 0;
    }

    private static int NonFiniteLength(ReadOnlySpan<byte> json) =>
        json.StartsWith("NaN"u8) ? 3 : json.StartsWith("Infinity"u8) ? 8 : json.StartsWith("-Infinity"u8) ? 9 : 0;

    /// <summary>Writes the escape that <paramref name="text"/> starts with, and returns its length.</summary>
    private static int WriteEscape(ReadOnlySpan<byte> text, ArrayBufferWriter<byte> into)
    {
        if (text[1] != 'u')
        {
            var known = "bfnrt"u8.IndexOf(text[1]);
            into.Write(known < 0 ? text.Slice(1, 1) : "\b\f\n\r\t"u8.Slice(known, 1));
            return 2;
        }

        var unit = CodeUnit(text);
        var isPair = text[6..].StartsWith(@"\u"u8) && char.IsSurrogatePair(unit, CodeUnit(text[6..]));
        if (char.IsSurrogate(unit) && !isPair)
        {
            // Half a pair has no UTF-8 form. These are the bytes it would have, which no real character shares.
            into.Write([(byte)0xED, (byte)(0x80 | ((unit >> 6) & 0x3F)), (byte)(0x80 | (unit & 0x3F))]);
            return 6;
        }

        var rune = isPair ? new Rune(unit, CodeUnit(text[6..])) : new Rune(unit);
        into.Advance(rune.EncodeToUtf8(into.GetSpan(4)));
        return isPair ? 12 : 6;
    }

    private static char CodeUnit(ReadOnlySpan<byte> escape) =>
        (char)ushort.Parse(escape.Slice(2, 4), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
}
