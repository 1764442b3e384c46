namespace AifStream.Kafka;

/// <summary>Lets something happen at once, and from then on at most once in each period. Thread-safe.</summary>
internal sealed class Throttle(TimeSpan period)
{
    private long _next;

    public bool IsDue()
    {
        var (now, next) = (Environment.TickCount64, Volatile.Read(ref _next));
        return now >= next
            && Interlocked.CompareExchange(ref _next, now + (long)period.TotalMilliseconds, next) == next;
    }
}
