using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>
/// Where a stream stands, in the unit that its window is measured in: records, or record time. It never runs back,
/// and a few wrong timestamps cannot move it.
/// </summary>
internal sealed class RecordClock(WindowOptions options)
{
    /// <summary>
    /// A leap of more than this part of the window is believed only when so many records in a row make it.
    /// </summary>
    private const int LeapWitnesses = 8;

    /// <summary>
    /// When records older than the window outnumber the others by this many, it is the clock that was wrong.
    /// </summary>
    private const int RewindWitnesses = 1000;

    private long _elapsed;
    private long _newest = -1;
    private long _leapTarget;
    private int _leaping;
    private int _lagging;

    // Once a leap has proved wrong, some sender's clock is ahead, and the next leap needs as many as a rewind.
    private int _leapWitnesses = LeapWitnesses;

    public long Records { get; private set; }

    public bool IsTimed { get; } = options.Duration is not null;

    public long Now => IsTimed ? _elapsed : Records;

    public long WindowLength { get; } = options.Duration?.Ticks ?? options.Records;

    /// <summary>Counts a record. Returns false if it is so late that the window has already passed it.</summary>
    public bool Advance(DateTime? time)
    {
        Records++;
        if (!IsTimed || time is not { Ticks: var ticks })
        {
            return true;
        }

        _newest = _newest < 0 ? ticks : _newest;
        var step = ticks - _newest;
        var isLate = step <= -WindowLength;
        _lagging = Math.Max(0, _lagging + (isLate ? 1 : -1));
        _leaping = step > WindowLength / LeapWitnesses ? _leaping + 1 : 0;
        if (isLate)
        {
            // Early on, the timestamp that set the clock is as likely to be the wrong one.
            if (_lagging >= Math.Min(RewindWitnesses, Math.Max(2, Records - _lagging)))
            {
                _leapWitnesses = _lagging < RewindWitnesses ? _leapWitnesses : RewindWitnesses;
                (_newest, _lagging) = (ticks, 0);
            }

            return _lagging == 0;
        }

        _leapTarget = _leaping > 1 ? Math.Min(_leapTarget, ticks) : ticks;
        if ((_leaping == 0 || _leaping == _leapWitnesses) && _leapTarget > _newest)
        {
            _elapsed += Math.Min(_leapTarget - _newest, WindowLength);
            (_newest, _leaping) = (_leapTarget, 0);
        }

        return true;
    }

    /// <summary>
    /// Whether something that began at <paramref name="start"/> has spanned that share of the window.
    /// </summary>
    public bool HasLasted(long start, double share) => share < 1 && Now - start >= share * WindowLength;

    public void Write(BinaryWriter writer) =>
        writer.WriteArray([Records, _elapsed, _newest, _leapTarget, _leaping, _lagging, _leapWitnesses]);

    public void Read(BinaryReader reader)
    {
        var saved = reader.ReadArray<long>(7);
        (Records, _elapsed, _newest, _leapTarget) = (saved[0], saved[1], saved[2], saved[3]);
        (_leaping, _lagging, _leapWitnesses) = ((int)saved[4], (int)saved[5], (int)saved[6]);
    }
}
