namespace AifStream.Worker.Tests.Files;

/// <summary>Gives each test a folder of its own to run the program in.</summary>
public abstract class FileTest : IDisposable
{
    /// <summary>A small forest and window, so that a short file meets many models.</summary>
    protected const string Brisk = "--set Forest:Trees=10 --set Window:WarmUp=100 --set Window:RetrainEvery=500";

    private protected Workspace Here { get; } = new();

    public void Dispose()
    {
        GC.SuppressFinalize(this);
        Here.Dispose();
    }
}
