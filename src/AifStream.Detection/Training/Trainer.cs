namespace AifStream.Detection;

/// <summary>Decides where training runs. Override it to time training or to give it threads of your own.</summary>
public class Trainer
{
    /// <summary>Starts <paramref name="training"/>. A faulted task is a failed training.</summary>
    public virtual Task Run(Action training) => Task.Run(training);
}
