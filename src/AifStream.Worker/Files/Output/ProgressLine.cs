namespace AifStream.Worker.Files;

/// <summary>Shows how far long work has come, on one line of a terminal that is wiped at the end.</summary>
internal sealed class ProgressLine : IDisposable
{
    private const string Wipe = "\r\e[K";

    private readonly Lock _gate = new();
    private readonly Timer _timer;
    private bool _isShown;
    private bool _hasEnded;

    private ProgressLine(Func<string> describe) =>
        _timer = new Timer(_ => Show(describe), null, TimeSpan.FromSeconds(1), TimeSpan.FromMilliseconds(200));

    /// <summary>Starts a line, unless there is no terminal or score records are running down it.</summary>
    public static ProgressLine? Start(Func<string> describe, bool writesScores) =>
        Console.IsErrorRedirected || (writesScores && !Console.IsOutputRedirected) ? null : new(describe);

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            _hasEnded = true;
            Console.Error.Write(_isShown ? Wipe : "");
        }
    }

    private void Show(Func<string> describe)
    {
        lock (_gate)
        {
            if (!_hasEnded)
            {
                // Back at the start of the line, so that a warning overwrites it.
                Console.Error.Write($"{Wipe}{describe()}\r");
                _isShown = true;
            }
        }
    }
}
