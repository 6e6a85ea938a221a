namespace VideoDenoise;

/// <summary>A failure that the user can act on. The message is one line that names the cause and the remedy.</summary>
public class DenoiseException(string message, Exception? innerException = null) : Exception(message, innerException);
