namespace AifStream.Formats;

/// <summary>Words what is wrong with a field, once, so that a flood of bad records allocates nothing.</summary>
internal sealed class FieldReasons(RecordLayout layout)
{
    private readonly Dictionary<(int Slot, FieldState State), DecodeResult> _known = [];

    public DecodeResult For(int slot, FieldState state)
    {
        if (!_known.TryGetValue((slot, state), out var result))
        {
            _known[(slot, state)] = result = Describe(slot, state);
        }

        return result;
    }

    private DecodeResult Describe(int slot, FieldState state)
    {
        var role = slot == layout.KeySlot ? "key" : slot < layout.Width ? "feature" : "timestamp";
        var field = layout.Sources[slot] is { } source ? $"{role} {DisplayText.Quote(source)}" : $"the {role}";
        var (cause, fault) = state switch
        {
            FieldState.Missing => (RejectionCause.MissingField, "is missing"),
            FieldState.Gap when slot < layout.Width =>
                (RejectionCause.Gap, "is empty, null or NaN (Input:Gaps can fill it in)"),
            FieldState.Gap => (RejectionCause.Gap, "is empty or null"),
            FieldState.NotNumber =>
                (RejectionCause.BadValue, "holds text, not a number (Input:Categories makes a text field a feature)"),
            FieldState.NotFinite => (RejectionCause.BadValue, "is infinite"),
            FieldState.OtherDecimalMark =>
                (RejectionCause.BadValue, "may have another decimal mark (Input:DecimalMark is Point or Comma)"),
            FieldState.NotTime => (RejectionCause.BadTimestamp, "is not a date and time, nor a count since 1970"),
            FieldState.NotClock => (RejectionCause.BadTimestamp, "is not a time of day"),
            FieldState.UnsettledDateOrder =>
                (RejectionCause.BadTimestamp, "needs Input:DateOrder to be DayFirst or MonthFirst"),
            FieldState.NotScalar => (RejectionCause.BadValue, "holds an object or array, not one value"),
            FieldState.Repeated => (RejectionCause.Malformed, "is given twice"),
            _ => (RejectionCause.OverLimit, $"is longer than the limit of {InputLimits.TextBytes} bytes"),
        };
        return DecodeResult.Rejected(cause, $"{field} {fault}");
    }
}
