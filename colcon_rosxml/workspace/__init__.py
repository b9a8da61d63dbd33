"""One model of the workspace, under both the build and ``rosxml check``.

``package`` and ``packages`` say where packages lie and what they depend on. ``view`` is the interface of the two ways
to see their files: ``source_view`` shows the sources as they will be installed, and ``installed`` shows the install
space as it is. ``targets`` lists what is to be generated, and ``roles`` says what each template is.
"""
