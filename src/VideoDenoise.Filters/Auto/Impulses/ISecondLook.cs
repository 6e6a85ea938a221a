namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>
/// The steps that tell impulses from detail, a row at a time. Each step needs the one before done for all rows.
/// </summary>
internal interface ISecondLook
{
    /// <summary>ROTF's verdict sets the trust, and a median fills in.</summary>
    void Screen(Suspects suspects, int y);

    /// <summary>Works out the errors.</summary>
    void Predict(Suspects suspects, int y);

    /// <summary>Guesses from the predictors that do best nearby, and works out the misses.</summary>
    void Blend(Suspects suspects, int y, Scratch scratch);

    /// <summary>
    /// Sets the next trust by Bayes' rule, with true pixels spread as Student's t of six degrees, and fills in.
    /// </summary>
    void Judge(Suspects suspects, int y, Scratch scratch);
}
