namespace AifStream.Formats;

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static class NumberParser
{
    private const int LongestSpelling = 128;

    private static readonly string[] Infinities = ["inf", "-inf", "+inf", "Infinity", "-Infinity", "+Infinity"];

    private static ReadOnlySpan<byte> Hundredths => "e-2"u8;

    /// <summary>Reads trimmed text.</summary>
    public static FieldState Parse(ReadOnlySpan<byte> text, DecimalMark mark, out double value)
    {
        if (TryParse(text, mark, out value))
        {
            return double.IsFinite(value) ? FieldState.Present : FieldState.NotFinite;
        }

        if (Cell.IsAnyOf(text, ["true", "false"]))
        {
            value = text.Length == "true".Length ? 1 : 0;
            return FieldState.Present;
        }

        var other = mark == DecimalMark.Comma ? DecimalMark.Point : DecimalMark.Comma;
        return Cell.IsGap(text) ? FieldState.Gap
            : Cell.IsAnyOf(text, Infinities) ? FieldState.NotFinite
            : TryParse(text, other, out _) ? FieldState.OtherDecimalMark
            : FieldState.NotNumber;
    }

    public static bool TryParse(ReadOnlySpan<byte> text, DecimalMark mark, out double value)
    {
        if (mark != DecimalMark.Comma && PlainNumber.TryParse(text, out value))
        {
            return true;
        }

        value = 0;
        if (text.Length > LongestSpelling)
        {
            return false;
        }

        Span<byte> plain = stackalloc byte[LongestSpelling + Hundredths.Length];
        var isPercentage = text is [_, .., (byte)'%'];
        var length = Respell(isPercentage ? Cell.Trim(text[..^1]) : text, mark, plain);
        if (isPercentage)
        {
            Hundredths.CopyTo(plain[length..]);
            length += Hundredths.Length;
        }

        return length > 0 && PlainNumber.TryParse(plain[..length], out value);
    }

    /// <summary>Writes the number with a plain sign, a point and no grouping. Returns 0 if it is misspelled.</summary>
    public static int Respell(ReadOnlySpan<byte> text, DecimalMark mark, Span<byte> plain)
    {
        var length = 0;
        var isPriced = TakeCurrency(ref text);
        if (TakeSign(ref text))
        {
            plain[length++] = (byte)'-';
        }

        // The sign may stand on either side of the currency, as in -$5 and $-5.
        _ = isPriced || TakeCurrency(ref text);

        var (point, grouping) = mark == DecimalMark.Comma ? ((byte)',', (byte)'.') : ((byte)'.', (byte)',');
        var end = text.IndexOfAny(point, (byte)'e', (byte)'E') is >= 0 and var at ? at : text.Length;
        var rest = text[end..];
        var couldBeDecimalComma = mark == DecimalMark.Auto && text.Count((byte)',') == 1 && !text.Contains(point);
        if (couldBeDecimalComma || rest.Contains(grouping) || !TryUngroup(text[..end], grouping, plain, ref length))
        {
            return 0;
        }

        rest.Replace(plain[length..], point, (byte)'.');
        return length + rest.Length;
    }

    /// <summary>Takes off a $, £, ¥ or € at either end.</summary>
    private static bool TakeCurrency(ref ReadOnlySpan<byte> text)
    {
        var (before, after) = text switch
        {
            [(byte)'$', ..] => (1, 0),
            [.., (byte)'$'] => (0, 1),
            [0xC2, 0xA3 or 0xA5, ..] => (2, 0),
            [0xE2, 0x82, 0xAC, ..] => (3, 0),
            [.., 0xE2, 0x82, 0xAC] => (0, 3),
            _ => (0, 0),
        };
        text = before + after > 0 ? Cell.Trim(text[before..^after]) : text;
        return before + after > 0;
    }

    /// <summary>Takes off a sign, which may be a typographic minus or an accountant's brackets.</summary>
    private static bool TakeSign(ref ReadOnlySpan<byte> text)
    {
        var (before, after, negative) = text switch
        {
            [(byte)'+', ..] => (1, 0, false),
            [(byte)'-', ..] => (1, 0, true),
            [0xE2, 0x88, 0x92, ..] => (3, 0, true),
            [(byte)'(', .., (byte)')'] => (1, 1, true),
            [.., (byte)'-'] => (0, 1, true),
            _ => (0, 0, false),
        };
        text = text[before..^after];
        return negative;
    }

    /// <summary>Copies the digits, if their groups are of three, or of two before the last as in India.</summary>
    private static bool TryUngroup(ReadOnlySpan<byte> whole, byte grouping, Span<byte> plain, ref int length)
    {
        var (run, groups, separator) = (0, 0, whole.IsEmpty ? default : whole[0]);
        var startsWithZero = separator == '0';
        while (!whole.IsEmpty)
        {
            if (char.IsAsciiDigit((char)whole[0]))
            {
                plain[length++] = whole[0];
                whole = whole[1..];
                run++;
                continue;
            }

            var width = whole[0] == grouping ? 1 : SpacerWidth(whole);
            var fits = groups == 0
                ? run is >= 1 and <= 3 && !startsWithZero
                : whole[0] == separator && (run == 3 || (run == 2 && separator == ','));
            if (width == 0 || !fits)
            {
                return false;
            }

            (run, groups, separator) = (0, groups + 1, whole[0]);
            whole = whole[width..];
        }

        return groups == 0 || run == 3;
    }

    private static int SpacerWidth(ReadOnlySpan<byte> text) => text switch
    {
        [(byte)' ' or (byte)'\'', ..] => 1,
        [0xC2, 0xA0, ..] => 2,
        [0xE2, 0x80, 0xAF or 0x89 or 0x99, ..] => 3,
        _ => 0,
    };
}
