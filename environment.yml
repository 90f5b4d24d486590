# conda env create -f environment.yml && conda activate lifeaudit && snakemake --cores all
name: lifeaudit
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.lock
      - -e .
