# From this folder: conda env create, conda activate simlib-course, simlib lab
name: simlib-course
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - charset-normalizer>=3.3
  - ipywidgets>=8.1.5
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbval>=0.11
  - numpy>=2.0
  - pillow>=10.3
  - python-calamine>=0.3
  - python-docx>=1.1
  - scipy>=1.15
  - sympy>=1.13
  - tqdm>=4.66
  - xlsxwriter>=3.2.5
  - pip
  - pip:
      - --editable .[handouts]
