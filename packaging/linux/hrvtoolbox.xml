<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hrvstudy">
    <comment>HRV study</comment>
    <comment xml:lang="fr">Étude de VFC</comment>
    <comment xml:lang="pl">Badanie HRV</comment>
    <icon name="hrvtoolbox"/>
    <glob pattern="*.hrvstudy"/>
  </mime-type>
</mime-info>
