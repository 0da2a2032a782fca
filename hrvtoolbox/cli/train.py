"""`hrvtoolbox train`"""

from pathlib import Path
from typing import Annotated

import typer

from . import options


def command(
    paths: options.Paths,
    labels: options.Labels = None,
    features: options.Features = None,
    recipe: options.Recipe = None,
    model: Annotated[str | None, typer.Option(metavar="svm|forest|knn", help="By default, forest.")] = None,
    positive: options.Positive = None,
    split: options.Split = None,
    out: Annotated[
        Path | None,
        options.output_file(
            ".skops", other_endings=True, metavar="MODEL", help="Save the model, as MODEL.skops."
        ),
    ] = None,
    report: Annotated[
        Path | None,
        options.output_file(".json", metavar="FILE.json", help="Write the whole validation result."),
    ] = None,
    held_out: Annotated[
        Path | None,
        options.output_file(
            *options.TABLE_ENDINGS, help="Write each sample's output from the fold that held it out."
        ),
    ] = None,
    figure: options.Figure = None,
    profile: options.ProfileName = None,
    set_: options.Set = None,
    channel: options.Channel = None,
    jobs: options.Jobs = None,
) -> None:
    """Train a classifier on labelled recordings, and test it on what it has not seen."""
    from ..classifiers.choices import training_profile
    from ..classifiers.output_tables import held_out_table, subjects_table
    from ..classifiers.training import train_sources
    from .inputs import recordings_from
    from .output import finish, output_figure, output_table, say, write_json
    from .progress import working

    sources, base = recordings_from(paths, profile, set_, out=out, channel=channel)
    options.check_labels(labels, any(source.sections for source in sources))
    if held_out:
        recordings_from(paths, profile, set_, out=held_out)  # Refuses to write over a recording.
    chosen = training_profile(
        base, features=features, recipe=recipe, model=model, positive=positive, split=split
    )
    with working("Training (%)", jobs, files=len(sources), keep_finished=False) as work:
        training = train_sources(sources, labels, chosen, work)

    validation, used = training.model.validation, training.model.profile
    output_table(subjects_table(validation), None, used)
    say(*validation.summary(), *validation.notes)
    if out:
        training.model.save(out)
    if report:
        write_json(validation.model_dump(mode="json"), report)
    if held_out:
        output_table(held_out_table(training), held_out, used)
    if figure:
        from ..figures.classification import roc_chart

        output_figure(figure, used, roc_chart, validation)
    finish(each.as_problem() for each in validation.left_out)
