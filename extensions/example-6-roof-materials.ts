import { AbstractEditorExtension, cascadingFieldCtx, dataContext, type RuralAgricultureHouse } from 'fieldstone';

const METAL = ['TN', 'CP', 'ZC', 'AL', 'ST'];
const BITUMINOUS = ['FG', 'CL'];

@dataContext('Rural Agriculture', 'House')
export class RoofMaterials extends AbstractEditorExtension<RuralAgricultureHouse> {
  postInit(): void {
    this.addCascadingFieldContext(cascadingFieldCtx('roof_type', 'roof_material', ['M', 'B'], [METAL, BITUMINOUS]));
  }
}
